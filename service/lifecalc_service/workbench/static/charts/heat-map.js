// Residuals by year and age, in seven shades around zero.

import { svg } from "../shared/dom.js";
import { significant } from "../shared/format.js";
import { figure } from "./frame.js";

const BREAKS = [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5];

/**
 * @param {object} chart
 * @param {string} chart.title
 * @param {number[]} chart.year
 * @param {number[]} chart.age
 * @param {number[]} chart.value
 */
export function heatMap({ title, year: years, age, value }) {
  // A year's cell is centred on its tick.
  const year = years.map((middle) => middle - 0.5);
  const breaks = BREAKS.map((limit) => limit * unitOf(value));
  const shades = value.map((cell) => breaks.filter((limit) => cell > limit).length);
  const [yearEnd, ageEnd] = [endsOf(year), endsOf(age)];
  const labels = [
    `below ${significant(breaks[0])}`,
    ...breaks.slice(1).map((limit) => `to ${significant(limit)}`),
    "above",
  ];
  return figure({
    title,
    height: 340,
    x: { label: "Year", values: [...year, ...year.map(yearEnd)], whole: true },
    y: { label: "Age", values: [...age, ...age.map(ageEnd)], whole: true },
    legend: labels.map((label, shade) => ({ label, style: `cell shade-${shade}` })),
    marks: (x, y) =>
      labels.map((_, shade) => {
        const cells = shades.flatMap((cell, i) => {
          if (cell !== shade) return [];
          const [left, right] = [x.at(year[i]), x.at(yearEnd(year[i]))];
          return [`M${left} ${y.at(age[i])}H${right}V${y.at(ageEnd(age[i]))}H${left}`];
        });
        return svg("path", { class: `cell shade-${shade}`, d: cells.join("") });
      }),
    stops: value.map((cell, i) => ({
      x: (year[i] + yearEnd(year[i])) / 2,
      y: (age[i] + ageEnd(age[i])) / 2,
      text: () => `Year ${years[i]} · Age ${age[i]} · Residual ${significant(cell)}`,
    })),
  });
}

/**
 * The round size of one shade, at which about a twentieth of the cells take the darkest.
 * @param {number[]} values
 */
function unitOf(values) {
  const sizes = values.map(Math.abs).sort((a, b) => a - b);
  return Number((sizes[Math.floor(0.95 * sizes.length)] / 2.5).toPrecision(1)) || 1;
}

/**
 * A cell ends where the next begins; the last is as wide as the one before it.
 * @param {number[]} values
 * @returns {(start: number) => number}
 */
function endsOf(values) {
  const starts = [...new Set(values)].sort((a, b) => a - b);
  const ends = new Map(
    starts.map((start, i) => [start, starts[i + 1] ?? 2 * start - starts[i - 1]]),
  );
  return (start) => ends.get(start) || start + 1;
}
