// Columns and single figures as HTML.

import { html } from "../shared/dom.js";
import { significant } from "../shared/format.js";

/**
 * @typedef {[string, (number | string | undefined)[], import("../shared/format.js").Format?]} Column
 * A heading, the values, and how numbers are written.
 */

/**
 * A table that scrolls. Its first column heads the rows, and empty columns are left out.
 * @param {string} label
 * @param {Column[]} all
 */
export function table(label, all) {
  const columns = all.filter(([, values]) =>
    values.some((value) => value !== undefined && value !== ""),
  );
  /** @param {Column} column */
  const alignment = ([, values]) => values.every((value) => typeof value !== "number") && "text";
  const classes = columns.map(alignment);
  const head = columns.map(([heading], i) =>
    html("th", { scope: "col", class: classes[i] }, heading),
  );
  const rows = all[0][1].map((_, row) => {
    const cells = columns.map(([, values, format = significant], i) => {
      const value = values[row] ?? "–";
      const text = typeof value === "number" ? format(value) : value;
      return html(i ? "td" : "th", { scope: !i && "row", class: classes[i] }, text);
    });
    return html("tr", {}, cells);
  });
  return html(
    "div",
    { class: "scroller", role: "region", "aria-label": label, tabindex: 0 },
    html("table", {}, html("thead", {}, html("tr", {}, head)), html("tbody", {}, rows)),
  );
}

/**
 * Headline figures; those without a value are left out.
 * @param {[string, number | string | undefined, import("../shared/format.js").Format?][]} items
 */
export function figures(items) {
  const shown = items.map(([label, value, format = significant]) => {
    const text = typeof value === "number" ? format(value) : value;
    return text && html("div", {}, html("dt", {}, label), html("dd", {}, text));
  });
  return html("dl", { class: "figures" }, shown);
}

/**
 * The rows of a reply's columns in which one column has a given value.
 * @param {Record<string, any>} columns
 * @param {string} key
 * @param {unknown} wanted
 * @returns {Record<string, any[]>}
 */
export function rowsWhere(columns, key, wanted) {
  const kept = Object.entries(columns)
    .filter(([, values]) => Array.isArray(values))
    .map(([name, values]) => [
      name,
      values.filter(
        (/** @type {unknown} */ _, /** @type {number} */ row) => columns[key][row] === wanted,
      ),
    ]);
  return Object.fromEntries(kept);
}

/**
 * @param {number[]} values
 */
export function distinct(values) {
  return [...new Set(values)].sort((a, b) => a - b);
}
