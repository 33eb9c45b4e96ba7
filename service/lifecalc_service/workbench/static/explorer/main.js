// The API explorer: the list of calls, and the one that the address names.

import { calls, definitions, resolve } from "../shared/definitions.js";
import { fill, find, html } from "../shared/dom.js";
import { fieldList, prose } from "./fields.js";
import { trial } from "./trial.js";

/** @type {{name: string, description: string}[]} */
const services = definitions.tags;

/** @param {string} service */
function callsOf(service) {
  return [...calls].filter(([, { operation }]) => operation.tags.includes(service));
}

/** @param {string} shown */
function menu(shown) {
  /** @type {(call: string, label: string) => HTMLElement} */
  const link = (call, label) =>
    html("a", { href: `#${call}`, "aria-current": call === shown && "page" }, label);
  return [
    link("", "Overview"),
    ...services.flatMap(({ name }) => [
      html("h2", {}, name),
      ...callsOf(name).map(([call]) => link(call, call)),
    ]),
  ];
}

function overview() {
  const errors = Object.entries(definitions.components.responses).map(([name, response]) => [
    html(
      "dt",
      {},
      `${name.replace("Error", "")} `,
      html("code", {}, response.content["application/json"].schema.properties.code.enum),
    ),
    html("dd", {}, response.description),
  ]);
  return html(
    "section",
    {},
    html("h1", { tabindex: -1 }, `The JSON API of lifecalc ${definitions.info.version}`),
    html("p", {}, definitions.info.description),
    services.flatMap(({ name, description }) => [
      html("h2", {}, name),
      html("p", { class: "muted" }, description),
      html(
        "dl",
        { class: "index" },
        callsOf(name).flatMap(([call, { operation }]) => [
          html("dt", {}, html("a", { href: `#${call}` }, call)),
          html("dd", {}, operation.description),
        ]),
      ),
    ]),
    html("h2", {}, "Errors"),
    html("p", { class: "muted" }, "An error is an object with a code and a message."),
    html("dl", { class: "index" }, errors.flat()),
  );
}

/**
 * @param {string} call
 * @param {{url: string, operation: any}} definition
 */
function page(call, { url, operation }) {
  const request = operation.requestBody.content["application/json"];
  const reply = operation.responses["200"].content["application/json"];
  return [
    html(
      "section",
      {},
      html("h1", { tabindex: -1 }, call),
      html("p", {}, html("code", {}, `POST ${new URL(url).pathname}`)),
      prose(operation.description),
      trial(call, request.example),
    ),
    html("section", {}, html("h2", {}, "Request"), fieldList(resolve(request.schema.$ref)[1])),
    html("section", {}, html("h2", {}, "Reply"), fieldList(resolve(reply.schema.$ref)[1])),
  ];
}

function show() {
  const call = location.hash.slice(1);
  const definition = calls.get(call);
  document.title = definition ? `${call} · lifecalc API` : "lifecalc API";
  fill(find("nav"), menu(definition ? call : ""));
  fill(find("main"), definition ? page(call, definition) : overview());
}

addEventListener("hashchange", () => {
  show();
  scrollTo(0, 0);
  find("h1").focus();
});
show();
