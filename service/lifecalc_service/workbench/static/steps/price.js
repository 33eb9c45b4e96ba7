// One contract, priced on a static table and on the forecast side by side.

import { catalog } from "../page/catalog.js";
import { asOptions, Choice, NumberField, optionsOf } from "../page/fields.js";
import { note, Step } from "../page/step.js";
import { html } from "../shared/dom.js";
import { CallError } from "../shared/http.js";
import { contractFields, contractRequest } from "./contract.js";
import { forecast } from "./forecast.js";
import { lifeTable } from "./life-table.js";
import { population } from "./population.js";
import { sideBySide } from "./quotes.js";

// No table's name, which is the stem of a file, holds a slash.
const BUILT = "/built";
const FROM_FILE = "/file";

/** @type {[string, string][]} A law would need fields of its own. */
const CLOSURES = [["", "None"], ...optionsOf("ClosureMethod").filter(([name]) => name !== "law")];
/** As in a forecast, a table that stops below this age is not continued unasked. */
const AGE_TO_CONTINUE = 75;

const interest = new NumberField("Interest, % a year", "basis.interest", { value: "3.5" });
const mortality = new Choice("Static table", "basis.mortality");
const closure = new Choice("Closing rule", "basis.closure");
const year = new NumberField("Year of issue", "basis.year");

export const price = new Step({
  id: "price",
  title: "Price",
  after: [population, lifeTable, forecast],
  fields: [...contractFields, interest, mortality, closure, year],
  async work(run) {
    const published = population.value?.table;
    const future =
      forecast.value ?? (published?.value.firstYear === undefined ? undefined : published);
    year.show(Boolean(future));
    year.control.placeholder = future?.value.firstYear ?? "";
    const fixed = await staticTable();
    closure.show(Boolean(fixed.table));
    if (!fixed.table)
      return { view: [note("Needs the life table above, or another static table.")] };
    const ends = [fixed.lastAge, future && lastAgeOf(future.value)];
    closure.offer(CLOSURES, ends.some((age) => age < AGE_TO_CONTINUE) ? "" : "kannisto");
    const contract = contractRequest();
    const basis = {
      interest: { rate: interest.fraction },
      closure: closure.text && { method: closure.text },
    };
    /** @type {(name: string, label: string, more: object) => Promise<import("./quotes.js").Quote>} */
    const quote = async (name, label, more) => {
      const request = { contract, basis: { ...basis, ...more } };
      // Two calls, since the main rows of a quote with policy values are those values.
      const [result, values] = await Promise.all([
        run(name, "Quote", request),
        run(`${name}_values`, "Quote", { ...request, measures: ["policy_values"] }),
      ]);
      return { label, result, values };
    };

    const quotes = [await quote("static", fixed.label, { mortality: fixed.table })];
    if (!future)
      return sideBySide(quotes, note("With a forecast, its price stands beside this one."));
    const issue = year.value ?? future.value.firstYear;
    try {
      const label = `Forecast, issued in ${issue}`;
      return sideBySide([
        ...quotes,
        await quote("dynamic", label, { mortality: future, year: issue }),
      ]);
    } catch (error) {
      if (!(error instanceof CallError) || error.message.startsWith(year.path)) throw error;
      return sideBySide(
        quotes,
        html("p", { class: "error", role: "alert" }, `No price on the forecast: ${error.message}`),
      );
    }
  },
});

/** Offers the tables that there are, and returns the chosen one. */
async function staticTable() {
  // A server that only prices cannot list its tables, but has the standard one.
  const { tables } = await catalog().catch(() => ({ tables: [{ name: "sult" }] }));
  const { table: published, year } = population.value ?? {};
  const named = tables.filter(({ firstYear }) => firstYear === undefined).map(({ name }) => name);
  const isStatic = published && published.value.firstYear === undefined;
  /** @type {[string, string][]} */
  const own = [
    [FROM_FILE, "The file's table"],
    [BUILT, year ? `Life table of ${year}` : "Life table"],
  ];
  mortality.offer([...own.slice(isStatic ? 0 : 1), ...asOptions(named)]);
  const { value: name, text: label } = mortality.control.selectedOptions[0];
  const summary = tables.find((table) => table.name === name);
  if (summary) return { label, table: { name }, lastAge: summary.lastAge };
  const table = name === BUILT ? lifeTable.value : published;
  return { label, table, lastAge: table && lastAgeOf(table.value) };
}

/** @param {any} table */
function lastAgeOf({ firstAge, ageCount, qx }) {
  return firstAge + (ageCount ?? qx.length) - 1;
}
