// A step of the workbench. Like a spreadsheet's cell, it is worked again whenever one of its
// fields or an earlier step changes, and never shows a result of other inputs as current.

import { run } from "../shared/chain.js";
import { fill, folded, html } from "../shared/dom.js";
import { CallError } from "../shared/http.js";
import { snippets } from "../shared/snippets.js";
import { EntryError } from "./fields.js";

/**
 * @typedef {import("./fields.js").Field<any>} Field
 * @typedef {import("../shared/dom.js").Child} Child
 * @typedef {(name: string, call: string, request: object) => ReturnType<typeof run>} Run
 * Makes a call, which is cancelled if the step is worked again meanwhile.
 */

/**
 * @template Value
 * @typedef {object} Outcome
 * @property {Child[]} view
 * @property {import("../shared/chain.js").Result[]} [results] The calls behind the view.
 * @property {Value} [value] What later steps work on.
 */

/** Long enough that stepping through a list with the arrow keys makes one call. */
const PAUSE_MS = 200;

/** @template Value */
export class Step {
  /** @type {Value | undefined} */
  value;
  /** @type {Step<any>[]} */
  #later = [];
  #settled = Promise.resolve();
  #current = new AbortController();
  #output = html("div", { class: "output" });
  #plan;

  /**
   * @param {object} plan
   * @param {string} plan.id
   * @param {string} plan.title
   * @param {Step<any>[]} plan.after The steps whose values it reads.
   * @param {Field[]} plan.fields The step may add to them later.
   * @param {Child[]} [plan.form] Default: the fields in a row.
   * @param {(run: Run) => Promise<Outcome<Value> | string>} plan.work Text says what it lacks.
   */
  constructor(plan) {
    this.#plan = plan;
    this.title = plan.title;
    for (const earlier of plan.after) earlier.#later.push(this);
    /** @param {Event} event */
    const edited = (event) => {
      event.preventDefault();
      this.refresh(event.target instanceof HTMLInputElement ? 2 * PAUSE_MS : PAUSE_MS);
    };
    const controls = plan.form ?? [row(plan.fields)];
    this.form = html("form", { oninput: edited, onsubmit: edited }, controls);
    this.element = html(
      "section",
      { id: plan.id, "aria-labelledby": `${plan.id}-title` },
      html("h2", { id: `${plan.id}-title` }, plan.title),
      this.form,
      this.#output,
    );
  }

  refresh(pause = 0) {
    this.#output.inert = true;
    this.element.setAttribute("aria-busy", "true");
    this.#current.abort();
    this.#current = new AbortController();
    this.#settled = this.#work(this.#current.signal, pause);
    for (const step of this.#later) step.refresh();
  }

  /**
   * @param {AbortSignal} signal
   * @param {number} pause
   */
  async #work(signal, pause) {
    const earlier = this.#plan.after.map((step) => step.#settled);
    await Promise.all([...earlier, new Promise((resolve) => setTimeout(resolve, pause))]);
    if (signal.aborted) return;
    const outcome = await this.#plan
      .work((name, call, request) => run(name, call, request, signal))
      .catch((/** @type {Error} */ error) => error);
    if (signal.aborted) return;

    for (const field of this.#plan.fields) field.report();
    this.value = undefined;
    this.form.hidden = typeof outcome === "string";
    if (typeof outcome === "string") fill(this.#output, note(outcome));
    else if (outcome instanceof Error) fill(this.#output, this.#explain(outcome));
    else this.#show(outcome);
    this.#output.inert = false;
    this.element.setAttribute("aria-busy", "false");
  }

  /** @param {Outcome<Value>} outcome */
  #show({ view, results = [], value }) {
    this.value = value;
    const warnings = results.flatMap(({ reply }) =>
      reply.warnings.map((/** @type {any} */ warning) => warning.message),
    );
    const items = [...new Set(warnings)].map((message) => html("li", {}, message));
    fill(
      this.#output,
      items.length > 0 && html("ul", { class: "warnings", "aria-label": "Warnings" }, items),
      view,
      results.length > 0 && folded("Repeat this in Python or with curl", () => snippets(results)),
    );
  }

  /**
   * Puts an error beside its field if it has one here, and returns what the output shows.
   * @param {Error} error
   */
  #explain(error) {
    if (error instanceof CallError && error.code === "unimplemented") {
      return note(`This step is not available: ${error.message}.`);
    }
    const [, path = "", problem = error.message] = error.message.match(/^(\S+): (.*)$/s) ?? [];
    // An error about a file names the option that settles it in backticks.
    const option = problem.match(/`(\w+)`/)?.[1] ?? "$&";
    const field =
      error instanceof EntryError
        ? error.field
        : (this.#fieldAt(path.replace(/content$/, option)) ?? this.#fieldAt(path));
    if (field) {
      field.report(problem);
      return note("Correct the marked field to see the result.");
    }
    if (!(error instanceof CallError)) reportError(error);
    const retry = html("button", { type: "button", onclick: () => this.refresh() }, "Try again");
    const passing = !(error instanceof CallError && error.code === "invalid_argument");
    return html(
      "div",
      { class: "actions" },
      html("p", { class: "error", role: "alert" }, error.message),
      passing && retry,
    );
  }

  /** @param {string} path */
  #fieldAt(path) {
    return this.#plan.fields.find(
      (field) => !field.element.hidden && field.path && `${path}.`.startsWith(`${field.path}.`),
    );
  }
}

/** @param {Field[]} fields */
export function row(fields) {
  return html(
    "div",
    { class: "row" },
    fields.map((field) => field.element),
  );
}

/** @param {string} text */
export function note(text) {
  return html("p", { class: "muted" }, text);
}
