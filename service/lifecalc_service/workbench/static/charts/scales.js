// From values to pixels.

import { compact, significant } from "../shared/format.js";

/**
 * @typedef {object} Axis
 * @property {string} label
 * @property {number[]} values All that must fit on it.
 * @property {boolean} [log]
 * @property {number[]} [ticks] Default: round values.
 * @property {boolean} [whole] Ticks only at whole numbers, and no room past the values.
 * @property {import("../shared/format.js").Format} [format]
 *
 * @typedef {object} Scale
 * @property {(value: number) => number} at
 * @property {{value: number, text: string}[]} ticks
 */

/**
 * @param {Axis} axis
 * @param {number} from Pixel of the lowest value.
 * @param {number} to
 * @param {number} spacing Least pixels between ticks.
 * @returns {Scale}
 */
export function scale(axis, from, to, spacing) {
  const warp = axis.log ? Math.log10 : Number;
  let [low, high] = extent(axis.values.map(warp));
  const margin = high > low ? (axis.whole ? 0 : 0.04 * (high - low)) : Math.abs(low) * 1e-3 || 1;
  [low, high] = [low === 0 && !axis.log ? 0 : low - margin, high + margin];

  const count = Math.max(2, Math.abs(to - from) / spacing);
  const values =
    axis.ticks ?? (axis.log ? logTicks(low, high, count) : ticks(low, high, count, axis.whole));
  const large = Math.max(-low, high) >= 1e4;
  const format = axis.format ?? (axis.whole ? String : large ? compact : significant);
  return {
    at: (value) =>
      Math.round(10 * (from + ((warp(value) - low) / (high - low)) * (to - from))) / 10,
    ticks: values.map((value) => ({ value, text: format(value) })),
  };
}

/** @param {number[]} values */
export function extent(values) {
  if (!values.length) return [0, 1];
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/**
 * At most about `count` multiples of 1, 2 or 5 times a power of ten.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
function ticks(low, high, count, whole = false) {
  const least = Math.max((high - low) / count, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * Powers of ten; over a short range, their doubles and halves too, or else evenly spaced values.
 * @param {number} low The logarithm.
 * @param {number} high
 * @param {number} count
 */
function logTicks(low, high, count) {
  if (high - low < 1) return ticks(10 ** low, 10 ** high, count);
  if (high - low > 2.2) return ticks(low, high, count, true).map((power) => 10 ** power);
  return ticks(low - 1, high, count + 4, true)
    .flatMap((power) => [1, 2, 5].map((multiple) => multiple * 10 ** power))
    .filter((value) => value >= 10 ** low && value <= 10 ** high);
}
