// The area, sex and year that the later steps work on.

import { downloads } from "../page/downloads.js";
import { asOptions, Choice, labelled, NumberField } from "../page/fields.js";
import { note, Step } from "../page/step.js";
import { data } from "./data.js";

/**
 * @typedef {import("../shared/chain.js").Part} Part
 * @typedef {import("./data.js").Source} Source
 * @typedef {import("../page/step.js").Run} Run
 * @typedef {import("../page/step.js").Outcome<Population>} Outcome
 *
 * @typedef {object} Population
 * @property {string} [area]
 * @property {number} [year]
 * @property {Part} [period] Counts or rates of the chosen year.
 * @property {Part} [ax] A published life table's own a(x), for the rows of `period`.
 * @property {Part} [history] Those of all years, if there are several.
 * @property {Part} [census] The area's counts of both sexes.
 * @property {import("../shared/chain.js").Reference} [table] One that a file gives as it stands.
 * @property {import("../shared/chain.js").Reference} [model] Likewise.
 * @property {() => ReturnType<Run>} [readEveryArea] For the chosen sex and year.
 */

const area = new Choice("Area", "areas");
const sex = new Choice("Sex", "sexes");
const year = new Choice("Year", "years");
const firstAge = new NumberField("First age", "first_age", { placeholder: "all" });
const lastAge = new NumberField("Last age", "last_age", { placeholder: "all" });
const openAge = new NumberField("Open age", "open_age", { placeholder: "as in the file" });
const unknown = new Choice("Unknown age or sex", "spread_unknown", [
  ["spread", "Spread pro rata"],
  ["", "Leave out"],
]);

/** @type {Step<Population>} */
export const population = new Step({
  id: "population",
  title: "Area, sex and year",
  after: [data],
  fields: [area, sex, year, firstAge, lastAge, openAge, unknown],
  async work(run) {
    const source = data.value;
    if (!source) return "Needs files or demo data.";
    const { areas, sexes, years } = source;
    const both = sexes.includes("male") && sexes.includes("female") ? ["total"] : [];
    area.offer(asOptions(areas));
    sex.offer(labelled([...new Set([...sexes, ...both])]));
    year.offer(asOptions(years.toReversed()));
    for (const choice of [area, sex, year]) choice.show(choice.control.length > 0);
    for (const field of [firstAge, lastAge, openAge, unknown]) field.show(source.kind === "by_age");
    if (source.kind === "policies" || source.kind === "improvement") {
      return "The workbench takes counts, rates, tables and models. The command line and the API take this file.";
    }
    return source.demo ? pickDemo(run, source) : pickFiles(run, source);
  },
});

/**
 * @param {Run} run
 * @param {Source} source
 * @returns {Promise<Outcome>}
 */
async function pickDemo(run, { result: all, demo, years }) {
  const chosen = years.length > 1 ? Number(year.text) : undefined;
  const one = chosen ? await run("period", "GetDemoData", { name: demo, year: chosen }) : all;
  const history = chosen ? all.part("data") : undefined;
  return {
    value: { year: chosen, period: one.part("data"), census: one.part("census"), history },
    results: [one],
    view: [!chosen && note("These counts are of one area, sex and year."), downloads("data", one)],
  };
}

/**
 * @param {Run} run
 * @param {Source} source
 * @returns {Promise<Outcome>}
 */
async function pickFiles(run, { files, kind, areas, years }) {
  const chosen = year.text === undefined ? undefined : Number(year.text);
  const pick = {
    files,
    areas: area.text && [area.text],
    sexes: sex.text && [sex.text],
    years: years.length > 1 ? [chosen] : undefined,
    first_age: firstAge.value,
    last_age: lastAge.value,
    open_age: openAge.value,
    spread_unknown: unknown.text ? true : undefined,
    output: "inputs",
  };
  /** @type {(name: string, changes?: object) => ReturnType<Run>} */
  const read = (name, changes) => run(name, "ReadFile", { ...pick, ...changes });
  const [one, all] = await Promise.all([
    read("period"),
    pick.years && read("history", { years: undefined }),
  ]);
  if (kind === "model") {
    return {
      value: { model: one.reference("model") },
      results: [one],
      view: [note("The file is a saved model.")],
    };
  }
  const [group] = one.reply.groups;
  return {
    value: {
      area: group?.area,
      year: chosen,
      period: group?.data && one.part("groups", 0, "data"),
      ax: group?.ax.length ? one.part("groups", 0, "ax") : undefined,
      history: all?.reply.groups[0]?.data && all.part("groups", 0, "data"),
      census: one.reply.censuses[0] && one.part("censuses", 0),
      table: group?.table && one.reference("groups", 0, "table"),
      readEveryArea: areas.length > 1 ? () => read("every_area", { areas: undefined }) : undefined,
    },
    results: all ? [one, all] : [one],
    view: [
      group?.data
        ? downloads("data", one)
        : group?.table
          ? undefined
          : note(`No rates for this area, sex and year: ${group?.problem}.`),
    ],
  };
}
