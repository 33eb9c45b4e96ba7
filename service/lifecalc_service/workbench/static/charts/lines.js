// Lines, dots and bands against one x axis.

import { svg } from "../shared/dom.js";
import { plain, significant } from "../shared/format.js";
import { figure } from "./frame.js";

/**
 * @typedef {import("./scales.js").Scale} Scale
 *
 * @typedef {object} Series
 * @property {string} label
 * @property {"line" | "dots" | "band"} kind
 * @property {number[]} x
 * @property {number[]} y Of a band, its lower edge.
 * @property {number[]} [upper]
 * @property {string} [colour] A class of charts.css.
 */

/**
 * @param {object} chart
 * @param {string} chart.title
 * @param {string} chart.x The axis's label.
 * @param {string} chart.y
 * @param {boolean} [chart.log] Whether y is on a logarithmic scale, which has no place for 0.
 * @param {boolean} [chart.fromZero]
 * @param {number} [chart.height]
 * @param {Series[]} chart.series
 */
export function lineChart({ title, x, y, log, fromZero, height, series: all }) {
  const series = all.filter((one) => one.y.length);
  /** @param {number} value */
  const fits = (value) => !log || value > 0;
  const xs = [...new Set(series.flatMap((one) => one.x))].sort((a, b) => a - b);
  const ys = series.flatMap((one) => [...one.y, ...(one.upper ?? [])]);
  const note = ys.every(fits) ? "" : ", zeros left out";
  return figure({
    title,
    height,
    x: { label: x, values: xs, whole: true },
    y: {
      label: log ? `${y} (log scale${note})` : y,
      values: fromZero ? [0, ...ys] : ys.filter(fits),
      log,
    },
    legend: series.length > 1 ? series.map((one) => ({ label: one.label, style: style(one) })) : [],
    marks: (xScale, yScale) => series.map((one) => mark(one, xScale, yScale, fits)),
    stops: xs.map((at) => ({
      x: at,
      text: () => [`${x} ${plain(at)}`, ...series.flatMap((one) => reading(one, at))].join(" · "),
    })),
  });
}

/** @param {Series} series */
function style({ kind, colour = "first" }) {
  return `${kind} ${colour}`;
}

/**
 * @param {Series} series
 * @param {Scale} x
 * @param {Scale} y
 * @param {(value: number) => boolean} fits
 */
function mark(series, x, y, fits) {
  /** @param {number[]} values */
  const points = (values) =>
    values.flatMap((value, i) =>
      fits(value) && fits(series.y[i]) ? [`${x.at(series.x[i])} ${y.at(value)}`] : [],
    );
  const outline = [...points(series.y), ...points(series.upper ?? []).reverse()];
  // A stroke of no length with round ends is a dot, so a line of one point shows too.
  const joint = series.kind === "dots" ? "h0M" : "L";
  return svg("path", {
    class: style(series),
    d: outline.length ? `M${outline.join(joint)}h0` : "",
  });
}

/**
 * @param {Series} series
 * @param {number} at
 */
function reading({ label, x, y, upper }, at) {
  const row = x.indexOf(at);
  if (row < 0) return [];
  return [`${label} ${significant(y[row])}${upper ? ` to ${significant(upper[row])}` : ""}`];
}
