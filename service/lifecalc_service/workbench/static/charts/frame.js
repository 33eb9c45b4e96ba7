// What all charts share: a title, a legend, labelled axes, and a redraw at each new width.

import { fill, html, svg } from "../shared/dom.js";
import { scale } from "./scales.js";

/**
 * @typedef {import("./scales.js").Axis} Axis
 * @typedef {import("./scales.js").Scale} Scale
 *
 * @typedef {object} Stop A place that the pointer or the arrow keys can read.
 * @property {number} [x]
 * @property {number} [y]
 * @property {() => string} text
 *
 * @typedef {object} Chart
 * @property {string} title
 * @property {Axis} x
 * @property {Axis} y
 * @property {(x: Scale, y: Scale) => SVGElement[]} marks
 * @property {Stop[]} stops
 * @property {{label: string, style: string}[]} [legend]
 * @property {number} [height]
 */

const TOP = 8;
const RIGHT = 16;
const BOTTOM = 42;
const DIGIT_WIDTH = 7;

/** @param {Chart} chart */
export function figure(chart) {
  const canvas = html("div", { class: "canvas" });
  const readout = html("p", { class: "readout", "aria-live": "polite" });
  const keys = (chart.legend ?? []).map(({ label, style }) =>
    html("li", {}, html("span", { class: `key ${style}` }), label),
  );
  // Its height is set now, so that the page does not jump when the drawing arrives.
  canvas.style.height = `${chart.height ?? 290}px`;
  new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width) fill(canvas, draw(chart, contentRect, readout));
  }).observe(canvas);
  return html(
    "figure",
    { class: "chart" },
    html("figcaption", {}, chart.title),
    html("ul", { class: "legend" }, keys),
    canvas,
    readout,
  );
}

/**
 * @param {Chart} chart
 * @param {DOMRectReadOnly} size
 * @param {HTMLElement} readout
 */
function draw(chart, { width, height }, readout) {
  const [right, bottom] = [width - RIGHT, height - BOTTOM];
  const y = scale(chart.y, bottom, TOP, 34);
  const left = 28 + DIGIT_WIDTH * Math.max(...y.ticks.map(({ text }) => text.length), 1);
  const x = scale(chart.x, left, right, 42);
  const label = `${chart.title}: ${chart.y.label} against ${chart.x.label}. Arrow keys read values.`;
  const image = svg(
    "svg",
    { width, height, role: "img", tabindex: 0, "aria-label": label },
    y.ticks.flatMap(({ value, text }) => [
      svg("path", { class: "grid", d: `M${left} ${y.at(value)}H${right}` }),
      svg("text", { x: left - 6, y: y.at(value) + 4, "text-anchor": "end" }, text),
    ]),
    chart.marks(x, y),
    x.ticks.flatMap(({ value, text }) => [
      svg("path", { class: "axis", d: `M${x.at(value)} ${bottom}v4` }),
      svg("text", { x: x.at(value), y: bottom + 17, "text-anchor": "middle" }, text),
    ]),
    svg("path", { class: "axis", d: `M${left} ${bottom}H${right}` }),
    svg("text", { class: "label", x: (left + right) / 2, y: height - 6 }, chart.x.label),
    svg(
      "text",
      { class: "label", transform: `translate(12 ${bottom / 2}) rotate(-90)` },
      chart.y.label,
    ),
  );
  const places = chart.stops.map((stop) => ({
    x: stop.x === undefined ? undefined : x.at(stop.x),
    y: stop.y === undefined ? undefined : y.at(stop.y),
  }));
  const cursor = image.appendChild(svg("path", { class: "cursor" }));
  follow(image, places, (index) => {
    const { x, y } = places[index] ?? {};
    cursor.setAttribute(
      "d",
      (x ? `M${x} ${TOP}V${bottom}` : "") + (y ? `M${left} ${y}H${right}` : ""),
    );
    fill(readout, chart.stops[index]?.text());
  });
  return image;
}

/**
 * Reports the place nearest to the pointer, or the one that the keys reach; -1 for none.
 * @param {SVGElement} image
 * @param {{x?: number, y?: number}[]} places
 * @param {(index: number) => void} report
 */
function follow(image, places, report) {
  let current = -1;
  /** @param {number} index */
  const move = (index) => {
    current = index;
    report(index);
  };
  image.addEventListener("pointermove", ({ clientX, clientY }) => {
    const box = image.getBoundingClientRect();
    const [px, py] = [clientX - box.left, clientY - box.top];
    const gaps = places.map(({ x = px, y = py }) => Math.hypot(x - px, y - py));
    move(gaps.reduce((best, gap, index) => (gap < gaps[best] ? index : best), 0));
  });
  image.addEventListener("keydown", (event) => {
    const last = places.length - 1;
    const [next, previous] = [Math.min(current + 1, last), Math.max(current - 1, 0)];
    const keys = { ArrowRight: next, ArrowUp: next, ArrowLeft: previous, ArrowDown: previous };
    const target = { ...keys, Home: 0, End: last }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    move(target);
  });
  for (const event of ["pointerleave", "blur"]) image.addEventListener(event, () => move(-1));
}
