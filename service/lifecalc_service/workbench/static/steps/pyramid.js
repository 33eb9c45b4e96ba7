// The population's pyramid, and the quality of its reported ages.

import { pyramidChart } from "../charts/pyramid.js";
import { downloads } from "../page/downloads.js";
import { Choice } from "../page/fields.js";
import { Step } from "../page/step.js";
import { table } from "../page/tables.js";
import { html } from "../shared/dom.js";
import { decimals } from "../shared/format.js";
import { enumInWords } from "../shared/names.js";
import { population } from "./population.js";

const width = new Choice("Age groups", "pyramid_width", [
  ["", "As counted"],
  ["5", "Five years"],
  ["10", "Ten years"],
]);

export const pyramid = new Step({
  id: "pyramid",
  title: "Pyramid and quality",
  after: [population],
  fields: [width],
  async work(run) {
    const census = population.value?.census;
    if (!census) return "Needs counts of population or deaths.";
    const request = { census, pyramid_width: Number(width.text) || undefined };
    const result = await run("quality", "AssessCensus", request);
    const { pyramids, indices, measure } = result.reply;
    const { age, male, female, total } = pyramids.at(-1);
    /** @type {Parameters<typeof pyramidChart>[0]["sides"]} */
    const sexes = [
      { label: "Male", side: -1, counts: male },
      { label: "Female", side: 1, counts: female },
    ];
    const sides = sexes.filter(({ counts }) => counts.length);
    const chart = pyramidChart({
      title: `${enumInWords(measure, "CENSUS_MEASURE")} by age`,
      age,
      sides: sides.length ? sides : [{ label: "Both sexes", side: 1, counts: total }],
    });
    /** @type {(pick: (index: any) => any) => any[]} */
    const column = (pick) => indices.map(pick);
    const quality = table("Quality of the ages", [
      ["Index", column(({ kind }) => enumInWords(kind, "AGE_INDEX_KIND"))],
      ["Sex", column(({ sex }) => enumInWords(sex, "SEX"))],
      ["Value", column(({ value }) => value), decimals(1)],
      ["Verdict", column(({ band }) => band)],
    ]);
    return {
      results: [result],
      view: [
        html("div", { class: "charts" }, chart, indices.length > 0 && quality),
        downloads("quality indices", result),
      ],
    };
  },
});
