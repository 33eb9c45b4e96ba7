// A stochastic model of the history: its fit, parameters and residuals.

import { heatMap } from "../charts/heat-map.js";
import { lineChart } from "../charts/lines.js";
import { downloads } from "../page/downloads.js";
import { Choice, NumberField, optionsOf } from "../page/fields.js";
import { note, Step } from "../page/step.js";
import { distinct, figures, table } from "../page/tables.js";
import { meaningsOf } from "../shared/definitions.js";
import { html } from "../shared/dom.js";
import { decimals, share } from "../shared/format.js";
import { population } from "./population.js";

const FOR_SEVERAL_POPULATIONS = ["li_lee", "common_index"];
const ALL = { placeholder: "all" };

const kinds = optionsOf("ModelKind").filter(([name]) => !FOR_SEVERAL_POPULATIONS.includes(name));
const kind = new Choice("Model", "spec.kind", kinds);
const estimator = new Choice("Estimator", "spec.estimator");
const firstAge = new NumberField("First age", "spec.first_age", ALL);
const lastAge = new NumberField("Last age", "spec.last_age", ALL);
const firstYear = new NumberField("First year", "spec.first_year", ALL);
const lastYear = new NumberField("Last year", "spec.last_year", ALL);

const fields = [kind, estimator, firstAge, lastAge, firstYear, lastYear];

/** @type {Step<{reference: import("../shared/chain.js").Reference, residuals?: any}>} */
export const model = new Step({
  id: "model",
  title: "Model",
  after: [population],
  fields,
  async work(run) {
    const { history, model: saved } = population.value ?? {};
    for (const field of fields) field.show(!saved);
    if (saved) return { value: { reference: saved }, view: [parameterCharts(saved.value)] };
    if (!history) return "Needs deaths and population, or rates, for several years.";
    estimator.offer(
      optionsOf("Estimator"),
      history.value.deaths.length ? "likelihood" : "least_squares",
    );
    const spec = {
      kind: kind.control.value,
      estimator: estimator.text === "likelihood" ? undefined : estimator.text,
      first_age: firstAge.value,
      last_age: lastAge.value,
      first_year: firstYear.value,
      last_year: lastYear.value,
    };
    const result = await run("fit", "FitModel", { data: [history], spec });
    const { fit, residuals, members } = result.reply;
    const cells = residuals[0];
    return {
      value: { reference: result.reference("model"), residuals: cells },
      results: [result],
      view: [
        note(meaningsOf("ModelKind")[spec.kind]),
        figures([
          ["Deviance", fit.deviance, decimals(1)],
          ["AIC", fit.aic, decimals(1)],
          ["BIC", fit.bic, decimals(1)],
          ["Parameters", fit.parameterCount],
          ["Cells", fit.observationCount],
          ["Converged", fit.converged ? "Yes" : "No"],
        ]),
        parameterCharts(result.reply.model),
        cells && heatMap({ title: "Residuals", ...cells, value: cells.residual }),
        members.length > 0 && memberTable(members),
        downloads("model", result),
      ],
    };
  },
});

/** @param {any} model */
function parameterCharts(model) {
  const { data, ageEffect, periodTerms, cohortTerm, apci, lawParameters } = model.populations[0];
  const [age, year] = [distinct(data.age), distinct(data.year)];
  /** @type {[string, string, string, number[], number[]][]} */
  const parameters = [["Age effect", "a(x)", "Age", age, ageEffect]];
  // The loadings of APCI are a fixed basis, whose first member is the part that all ages share.
  for (const [i, { loading, index }] of periodTerms.slice(0, apci ? 1 : undefined).entries()) {
    const number = periodTerms.length > 1 ? i + 1 : "";
    // A loading that is the same at every age says nothing.
    if (!apci && new Set(loading).size > 1)
      parameters.push(["Age loading", `b${number}(x)`, "Age", age, loading]);
    parameters.push(["Period index", `k${number}(t)`, "Year", year, index]);
  }
  for (const { name, value } of lawParameters) {
    parameters.push(["Parameter", name, "Year", year, value]);
  }
  if (apci) parameters.push(["Yearly improvement", "b(x)", "Age", age, apci.improvement]);
  if (cohortTerm) {
    parameters.push([
      "Cohort effect",
      "g(c)",
      "Year of birth",
      cohortTerm.birthYear,
      cohortTerm.effect,
    ]);
  }
  const charts = parameters
    .filter(([, , , , values]) => values.length)
    .map(([title, symbol, axis, x, y]) =>
      lineChart({
        title: `${title} ${symbol}`,
        x: axis,
        y: symbol,
        height: 210,
        series: [{ label: symbol, kind: "line", x, y }],
      }),
    );
  return html("div", { class: "charts" }, charts);
}

/** @param {any[]} members */
function memberTable(members) {
  return table("Members of the ensemble", [
    ["Member", members.map(({ name }) => name)],
    ["Weight next year", members.map(({ weight }) => weight[0]), share],
    ["Weight in the long run", members.map(({ weight }) => weight.at(-1)), share],
  ]);
}
