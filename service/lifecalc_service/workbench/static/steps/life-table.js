// The period life table of the chosen year.

import { lineChart } from "../charts/lines.js";
import { downloads } from "../page/downloads.js";
import { Choice, EntryError, NumberField, optionsOf } from "../page/fields.js";
import { note, Step } from "../page/step.js";
import { distinct, figures, table } from "../page/tables.js";
import { html } from "../shared/dom.js";
import { decimals } from "../shared/format.js";
import { graduation } from "./graduation.js";
import { population } from "./population.js";

const rates = new Choice("Rates", "", [
  ["", "Crude"],
  ["graduated", "Graduated"],
]);
const infantRule = new Choice("Infant rule", "infant_rule", optionsOf("InfantRule"));
const openRate = new NumberField("Rate of open group", "open_mx");
const split = new Choice("Split of age groups", "method", optionsOf("ExpansionMethod"));

/** @type {Step<import("../shared/chain.js").Reference>} */
export const lifeTable = new Step({
  id: "life-table",
  title: "Life table",
  after: [population, graduation],
  fields: [rates, infantRule, openRate, split],
  async work(run) {
    if (!population.value?.period) return "Needs deaths and population, or rates.";
    const data = rates.text ? graduation.value : population.value.period;
    if (!data) throw new EntryError(rates, "the graduation above has no result");
    // Neither q nor l says how long the open group lives.
    const { qx, lx, openAge, ageWidth } = data.value;
    openRate.show(openAge !== undefined && qx.length + lx.length > 0);
    const ax = rates.text ? undefined : population.value.ax;
    infantRule.show(!ax && data.value.age.includes(0));
    const grouped = ageWidth.some((/** @type {number} */ width) => width > 1);
    split.show(grouped);
    const request = { data, ax, infant_rule: infantRule.text, open_mx: openRate.value };
    const result = await run("life", "BuildLifeTable", request);
    const [columns] = result.reply.lifeTables;
    const { age, lx: survivors, ex } = columns;
    /** @type {(title: string, y: string, values: number[]) => HTMLElement} */
    const chart = (title, y, values) =>
      lineChart({
        title,
        x: "Age",
        y,
        height: 230,
        fromZero: true,
        series: [{ label: y, kind: "line", x: age, y: values }],
      });
    const single = grouped
      ? await run("single_ages", "ExpandLifeTable", { ...request, method: split.text })
      : result;
    return {
      value: single.reply.table && single.reference("table"),
      results: [...new Set([result, single])],
      view: [
        figures(
          distinct([age[0], 65]).map((at) => [
            `Life expectancy at ${at}`,
            ex[age.indexOf(at)],
            decimals(2),
          ]),
        ),
        html(
          "div",
          { class: "charts" },
          chart("Survivors", "l(x)", survivors),
          chart("Life expectancy", "e(x), years", ex),
        ),
        listing(columns),
        grouped && note("Prices take these groups split into single ages."),
        downloads("life table", result),
        grouped && downloads("life table by single age", single),
      ],
    };
  },
});

/** @param {any} columns */
function listing({ age, ageWidth, mx, qx, ax, lx, dx, personYears, personYearsAbove, ex }) {
  /** @type {(first: number, row: number) => string} */
  const group = (first, row) => {
    if (ageWidth[row] === 0) return `${first}+`;
    return ageWidth[row] === 1 ? `${first}` : `${first}–${first + ageWidth[row] - 1}`;
  };
  return table("Life table", [
    ["Age", age.map(group)],
    ["m", mx, decimals(6)],
    ["q", qx, decimals(6)],
    ["a", ax, decimals(2)],
    ["l", lx, decimals(0)],
    ["d", dx, decimals(0)],
    ["L", personYears, decimals(0)],
    ["T", personYearsAbove, decimals(0)],
    ["e", ex, decimals(2)],
  ]);
}
