// Labelled inputs, each with a place for its error.

import { meaningsOf } from "../shared/definitions.js";
import { fill, html } from "../shared/dom.js";
import { inWords } from "../shared/names.js";

let count = 0;

/** Input that the page cannot even send. */
export class EntryError extends Error {
  /**
   * @param {Field<any>} field
   * @param {string} problem
   */
  constructor(field, problem) {
    super(problem);
    this.field = field;
  }
}

/** @template {HTMLInputElement | HTMLSelectElement} Control */
export class Field {
  /**
   * @param {string} label
   * @param {string} path The request field that it fills, by which an error finds it.
   * @param {Control} control
   */
  constructor(label, path, control) {
    const id = `field-${++count}`;
    this.path = path;
    this.control = control;
    this.problem = html("span", { class: "error", id: `${id}-error`, role: "alert" });
    control.id = id;
    control.setAttribute("aria-describedby", this.problem.id);
    this.caption = html("label", { for: id }, label);
    this.element = html("div", { class: "field" }, this.caption, control, this.problem);
  }

  /** The text entered; undefined if there is none, or if the field is hidden. */
  get text() {
    return this.element.hidden ? undefined : this.control.value.trim() || undefined;
  }

  /**
   * @param {string} label
   * @param {string} path
   */
  rename(label, path) {
    fill(this.caption, label);
    this.path = path;
  }

  /** @param {boolean} shown */
  show(shown) {
    this.element.hidden = !shown;
  }

  /** @param {string} [problem] */
  report(problem) {
    fill(this.problem, problem);
    this.control.setAttribute("aria-invalid", String(Boolean(problem)));
    if (problem) this.element.closest("details")?.setAttribute("open", "");
  }
}

/** @extends {Field<HTMLInputElement>} */
export class TextField extends Field {
  /**
   * @param {string} label
   * @param {string} path
   * @param {{value?: string, placeholder?: string, inputmode?: string}} attributes
   */
  constructor(label, path, attributes = {}) {
    super(label, path, html("input", { autocomplete: "off", ...attributes }));
  }
}

/** Not an input of type number, which would read "3,5" as 35 and other slips as empty. */
export class NumberField extends TextField {
  /**
   * @param {string} label
   * @param {string} path
   * @param {{value?: string, placeholder?: string}} attributes
   */
  constructor(label, path, attributes = {}) {
    super(label, path, attributes);
    this.element.classList.add("number");
  }

  get value() {
    if (this.text === undefined) return undefined;
    const value = Number(this.text);
    if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(this.text) && Number.isFinite(value)) {
      return value;
    }
    throw new EntryError(this, "write a number like 1234.5, without commas or units");
  }

  /** A percentage as the API's fraction, free of the noise of a binary division. */
  get fraction() {
    return this.value === undefined ? undefined : Number((this.value / 100).toPrecision(15));
  }
}

/** @extends {Field<HTMLSelectElement>} */
export class Choice extends Field {
  /** @type {string | undefined} What the user last picked. */
  #picked;

  /**
   * @param {string} label
   * @param {string} path
   * @param {[string, string][]} options Each value with its label.
   */
  constructor(label, path, options = []) {
    super(label, path, html("select"));
    this.offer(options);
    this.control.addEventListener("input", () => {
      this.#picked = this.control.value;
    });
  }

  /** Returns to the first option. */
  forget() {
    this.#picked = undefined;
    this.control.selectedIndex = 0;
  }

  /**
   * Replaces the options, and keeps what the user chose if it is still among them.
   * @param {[string, string][]} options
   * @param {string} [otherwise] Default: the first.
   */
  offer(options, otherwise) {
    const before = [...this.control.options].map((option) => [option.value, option.text]);
    // Rebuilding a list that is open would close it.
    if (JSON.stringify(before) !== JSON.stringify(options)) {
      fill(
        this.control,
        options.map(([value, label]) => html("option", { value }, label)),
      );
    }
    const places = [this.#picked, otherwise].map((wanted) =>
      options.findIndex(([value]) => value === wanted),
    );
    this.control.selectedIndex = places.find((place) => place >= 0) ?? 0;
  }
}

/**
 * The API's names as options.
 * @param {string[]} names
 * @returns {[string, string][]}
 */
export function labelled(names) {
  return names.map((name) => [name, inWords(name)]);
}

/** @param {string} name Of one of the API's enums. */
export function optionsOf(name) {
  return labelled(Object.keys(meaningsOf(name)));
}

/**
 * @param {(string | number)[]} values
 * @returns {[string, string][]}
 */
export function asOptions(values) {
  return values.map((value) => [String(value), String(value)]);
}
