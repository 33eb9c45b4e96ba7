// The life table of every area in the files, against that of the chosen one.

import { rankingChart } from "../charts/ranking.js";
import { downloads } from "../page/downloads.js";
import { NumberField } from "../page/fields.js";
import { note, Step } from "../page/step.js";
import { table } from "../page/tables.js";
import { Each } from "../shared/chain.js";
import { html } from "../shared/dom.js";
import { decimals, share } from "../shared/format.js";
import { population } from "./population.js";

const age = new NumberField("Expectancy at age", "life_expectancy_age", {
  placeholder: "the first",
});
const start = html("button", { class: "primary" }, "Compare every area");
// A file of many areas is slow to read, so the step waits for one click.
start.addEventListener("click", () => {
  start.hidden = true;
  age.show(true);
  age.control.focus();
});
age.show(false);

export const areas = new Step({
  id: "areas",
  title: "Every area",
  after: [population],
  fields: [age],
  form: [html("div", { class: "row" }, start, age.element)],
  async work(run) {
    const { area, period, readEveryArea } = population.value ?? {};
    if (!period || !readEveryArea)
      return "Needs deaths and population, or rates, of several areas.";
    if (!start.hidden) return { view: [] };
    const read = await readEveryArea();
    /** @type {any[]} */
    const groups = read.reply.groups;
    const built = groups.filter(({ data }) => data);
    const reference = built.findIndex((group) => group.area === area);
    const tables = new Each(read.part("groups"), "data");
    const result = await run("compared", "CompareTables", {
      tables,
      reference,
      life_expectancy_age: age.value,
    });
    const rows = result.reply.comparisons.map((/** @type {any} */ row) => ({
      ...row,
      name: built[row.index].area,
    }));
    return {
      results: [read, result],
      view: [
        ...comparison(rows, reference, result.reply.lifeExpectancyAge),
        downloads("comparison", result),
      ],
    };
  },
});

/**
 * @param {any[]} rows
 * @param {number} reference
 * @param {number} at The age of the life expectancies.
 */
function comparison(rows, reference, at) {
  const ranked = rows.toSorted((a, b) => (a.rank ?? rows.length) - (b.rank ?? rows.length));
  const items = rows
    .filter(({ lifeExpectancy }) => lifeExpectancy !== undefined)
    .map(({ name, lifeExpectancy, index }) => ({
      name,
      value: lifeExpectancy,
      marked: index === reference,
    }));
  const chart =
    items.length > 0 &&
    rankingChart({ title: `Life expectancy at ${at}`, x: "Years", y: "Area", items });
  const listing = table("Areas", [
    ["Area", ranked.map(({ name }) => name)],
    ["Rank", ranked.map(({ rank }) => rank)],
    [`e(${at})`, ranked.map(({ lifeExpectancy }) => lifeExpectancy), decimals(2)],
    ["Actual to expected", ranked.map(({ actualToExpected }) => actualToExpected), share],
  ]);
  return [
    html("div", { class: "charts" }, chart, listing),
    note(`Deaths are expected at the rates of ${rows[reference].name}.`),
  ];
}
