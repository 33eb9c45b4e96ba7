// A population pyramid: males to the left, females to the right.

import { svg } from "../shared/dom.js";
import { compact, significant } from "../shared/format.js";
import { figure } from "./frame.js";
import { extent } from "./scales.js";

/**
 * @param {object} chart
 * @param {string} chart.title
 * @param {number[]} chart.age First age of each group, in order.
 * @param {{label: string, side: 1 | -1, counts: number[]}[]} chart.sides
 */
export function pyramidChart({ title, age, sides }) {
  // The last group is drawn as wide as the one before it, even if it is open.
  const ends = age.map((first, i) => age[i + 1] ?? 2 * first - (age[i - 1] ?? first - 1));
  const [, most] = extent(sides.flatMap(({ counts }) => counts));
  /** @param {number} side */
  const style = (side) => (side < 0 ? "bar first" : "bar second");
  return figure({
    title,
    height: 380,
    x: {
      label: "Persons",
      values: [0, ...sides.map(({ side }) => side * most)],
      format: (value) => compact(Math.abs(value)),
    },
    y: { label: "Age", values: [...age, ...ends], whole: true },
    legend: sides.map(({ label, side }) => ({ label, style: style(side) })),
    marks: (x, y) =>
      sides.map(({ side, counts }) => {
        const bars = counts.map(
          (count, i) =>
            `M${x.at(0)} ${y.at(age[i])}H${x.at(side * count)}V${y.at(ends[i])}H${x.at(0)}`,
        );
        return svg("path", { class: style(side), d: bars.join("") });
      }),
    stops: age.map((first, i) => ({
      y: (first + ends[i]) / 2,
      text: () => {
        const figures = sides.map(({ label, counts }) => `${label} ${significant(counts[i])}`);
        return [`Age ${first}`, ...figures].join(" · ");
      },
    })),
  });
}
