// The model's forecast, as fans of one age's rate and life expectancy.

import { lineChart } from "../charts/lines.js";
import { downloads } from "../page/downloads.js";
import { asOptions, Choice, NumberField, optionsOf } from "../page/fields.js";
import { Step } from "../page/step.js";
import { distinct, figures, rowsWhere } from "../page/tables.js";
import { html } from "../shared/dom.js";
import { decimals, percent } from "../shared/format.js";
import { model } from "./model.js";

/** @typedef {import("../charts/lines.js").Series} Series */

const BANDS = [
  { name: "forecast", level: 0.95, colour: "first" },
  { name: "forecast_80", level: 0.8, colour: "first middle" },
  { name: "forecast_50", level: 0.5, colour: "first inner" },
];

const horizon = new NumberField("Years ahead", "horizon", { value: "30" });
const age = new Choice("Age shown", "life_expectancy_age");
const jumpOff = new Choice("Starting rates", "jump_off", optionsOf("JumpOff"));

/** @type {Step<import("../shared/chain.js").Reference>} */
export const forecast = new Step({
  id: "forecast",
  title: "Forecast",
  after: [model],
  fields: [horizon, age, jumpOff],
  async work(run) {
    const fit = model.value;
    if (!fit) return "Needs a fitted model.";
    age.offer(asOptions(distinct(fit.reference.value.populations[0].data.age)), "65");
    const shown = Number(age.text);
    const request = {
      model: fit.reference,
      horizon: horizon.value,
      jump_off: jumpOff.text,
      life_expectancy_age: shown,
    };
    const results = await Promise.all(
      BANDS.map(({ name, level }) => run(name, "Forecast", { ...request, level })),
    );
    const bands = results.map(({ reply }) => reply.populations[0]);
    const table = bands[0].table && results[0].reference("populations", 0, "table");
    const expectancy = bands[0].lifeExpectancy;
    const past = rowsWhere(fit.residuals ?? {}, "age", shown);
    const rates = lineChart({
      title: `Death rate at age ${shown}`,
      x: "Year",
      y: "Central rate m",
      log: true,
      series: [
        ...fan(
          bands.map((band) => rowsWhere(band, "age", shown)),
          "mx",
        ),
        {
          label: "Data",
          kind: "dots",
          colour: "second",
          x: past.year ?? [],
          y: past.observedMx ?? [],
        },
      ],
    });
    return {
      value: table,
      results: [results[0]],
      view: [
        expectancy && headline(expectancy),
        html(
          "div",
          { class: "charts" },
          rates,
          expectancy &&
            lineChart({
              title: `Period life expectancy at age ${shown}`,
              x: "Year",
              y: "Years",
              series: fan(
                bands.map((band) => band.lifeExpectancy),
                "ex",
              ),
            }),
        ),
        downloads("forecast", results[0]),
        table && downloads("forecast table", table),
      ],
    };
  },
});

/**
 * @param {any[]} bands The columns at each level.
 * @param {string} name Of the central column.
 * @returns {Series[]}
 */
function fan(bands, name) {
  const x = bands[0].year;
  return [
    ...BANDS.map(({ level, colour }, i) => {
      const [y, upper] = [bands[i][`${name}Lower`], bands[i][`${name}Upper`]];
      return /** @type {Series} */ ({ label: percent(level), kind: "band", colour, x, y, upper });
    }),
    { label: "Forecast", kind: "line", x, y: bands[0][name] },
  ];
}

/** @param {any} expectancy */
function headline({ age, year, ex, exLower, exUpper }) {
  const years = decimals(2);
  return figures([
    [`Life expectancy at ${age} in ${year.at(-1)}`, ex.at(-1), years],
    [`${percent(BANDS[0].level)} bounds`, `${years(exLower.at(-1))} to ${years(exUpper.at(-1))}`],
  ]);
}
