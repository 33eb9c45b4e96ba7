// One year's crude rates against their graduation.

import { lineChart } from "../charts/lines.js";
import { downloads } from "../page/downloads.js";
import { Choice, labelled, NumberField } from "../page/fields.js";
import { note, Step } from "../page/step.js";
import { figures, rowsWhere } from "../page/tables.js";
import { alternativesOf } from "../shared/definitions.js";
import { decimals, percent, share } from "../shared/format.js";
import { inWords } from "../shared/names.js";
import { population } from "./population.js";

const methods = alternativesOf("GraduateRatesRequest", "whittaker_henderson");

const method = new Choice("Method", "");
// Its cross-validation smooths heaped ages away, where Whittaker-Henderson's REML follows them.
method.offer(labelled([...methods.keys()]), "smoothing_spline");
const smoothing = new NumberField("Smoothing", "", { placeholder: "automatic" });
const firstAge = new NumberField("First age", "first_age");
const lastAge = new NumberField("Last age", "last_age", { placeholder: "all" });

// Each method has its own parameter, in its own unit.
method.control.addEventListener("input", () => {
  smoothing.control.value = "";
});

/** @type {Step<import("../shared/chain.js").Part>} */
export const graduation = new Step({
  id: "graduation",
  title: "Graduation",
  after: [population],
  fields: [method, smoothing, firstAge, lastAge],
  async work(run) {
    const data = population.value?.period;
    if (!data) return "Needs deaths and population, or rates.";
    const name = method.control.value;
    const { meaning = "", parameter = "" } = methods.get(name) ?? {};
    smoothing.rename(inWords(parameter), name);
    // No smooth curve follows the fall from infancy, and the group 1-4 is narrower than the rest.
    const { age, ageWidth } = data.value;
    const start = Math.max(ageWidth[age.indexOf(1)] === 4 ? 5 : 1, Math.min(...age));
    firstAge.control.placeholder = String(start);
    const result = await run("graduated", "GraduateRates", {
      data,
      [name]: { [parameter]: smoothing.value },
      first_age: firstAge.value ?? start,
      last_age: lastAge.value,
    });
    const { reply } = result;
    const [crude, smooth] = ["observed", "graduated"].map((mark) => rowsWhere(reply, mark, true));
    return {
      value: result.part("data"),
      results: [result],
      view: [
        note(meaning),
        figures([
          [inWords(parameter), reply.smoothing],
          ["Degrees of freedom", reply.effectiveDf, decimals(1)],
          ["Actual to expected", reply.tests?.actualToExpected, share],
          ["Chi-square, p", reply.tests?.chiSquarePValue, decimals(3)],
          ["Runs, p", reply.tests?.runsPValue, decimals(3)],
        ]),
        lineChart({
          title: "Crude and graduated rates",
          x: "Age",
          y: "Central rate m",
          log: true,
          height: 340,
          series: [
            { label: "Crude", kind: "dots", colour: "second", x: crude.age, y: crude.crudeMx },
            { label: "Graduated", kind: "line", x: smooth.age, y: smooth.mx },
            {
              label: percent(reply.level),
              kind: "band",
              x: smooth.age,
              y: smooth.mxLower,
              upper: smooth.mxUpper,
            },
          ],
        }),
        downloads("graduated rates", result),
      ],
    };
  },
});
