// Named values as dots, the highest on top.

import { svg } from "../shared/dom.js";
import { significant } from "../shared/format.js";
import { figure } from "./frame.js";

const MOST_NAMED = 40;
const LONGEST_NAME = 20;

/**
 * @param {object} chart
 * @param {string} chart.title
 * @param {string} chart.x The axis's label.
 * @param {string} chart.y
 * @param {{name: string, value: number, marked: boolean}[]} chart.items
 */
export function rankingChart({ title, x, y, items: unsorted }) {
  const items = unsorted.toSorted((a, b) => a.value - b.value);
  const named = items.length <= MOST_NAMED;
  /** @param {number} place */
  const nameAt = (place) => {
    const { name } = items[place];
    return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
  };
  return figure({
    title,
    height: 70 + (named ? Math.max(18 * items.length, 110) : 340),
    x: { label: x, values: items.map(({ value }) => value) },
    y: {
      label: y,
      values: [-0.5, items.length - 0.5],
      ticks: named ? [...items.keys()] : [],
      format: nameAt,
    },
    marks: (xScale, yScale) =>
      items.map(({ value, marked }, place) =>
        svg("circle", {
          class: marked ? "bar second" : "bar first",
          cx: xScale.at(value),
          cy: yScale.at(place),
          r: 4.5,
        }),
      ),
    stops: items.map(({ name, value }, y) => ({
      y,
      text: () => `${name} · ${significant(value)}`,
    })),
  });
}
