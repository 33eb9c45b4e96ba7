// A message's fields as a tree that unfolds.

import { resolve } from "../shared/definitions.js";
import { folded, html } from "../shared/dom.js";

/**
 * @param {any} message Its schema.
 * @returns {HTMLElement}
 */
export function fieldList(message) {
  const fields = Object.entries(message.properties);
  if (!fields.length) return html("p", { class: "muted" }, "No fields.");
  // Of a reply, "required" means only that the field is always printed.
  const required = message.additionalProperties === false ? (message.required ?? []) : [];
  const items = fields.map(([name, schema]) => {
    const rivals = Object.keys(message.dependentSchemas?.[name]?.properties ?? {});
    const notes = [typeName(schema), rivals.length && "one of a choice"].filter(Boolean);
    return html(
      "li",
      {},
      html("code", {}, name),
      html("span", { class: "muted" }, ` ${notes.join(", ")} `),
      required.includes(name) && html("span", { class: "required" }, "required"),
      prose(schema.description),
      inside(schema),
    );
  });
  return html("ul", { class: "fields" }, items);
}

/**
 * @param {any} schema
 * @returns {string}
 */
function typeName(schema) {
  if (schema.$ref) return resolve(schema.$ref)[0];
  if (schema.items) return `list of ${typeName(schema.items)}`;
  if (schema.additionalProperties) return `map of ${typeName(schema.additionalProperties)}`;
  return schema.contentEncoding ?? schema.type;
}

/** @param {any} schema */
function inside(schema) {
  const reference = (schema.items ?? schema.additionalProperties ?? schema).$ref;
  if (!reference) return undefined;
  const [name, target] = resolve(reference);
  return folded(`${target.enum ? "Values" : "Fields"} of ${name}`, () => [
    prose(target.description),
    target.enum ? valueList(target["x-enumDescriptions"]) : fieldList(target),
  ]);
}

/** @param {Record<string, string>} meanings */
function valueList(meanings) {
  const items = Object.entries(meanings).map(([value, meaning]) =>
    html("li", {}, html("code", {}, `"${value}"`), prose(meaning)),
  );
  return html("ul", { class: "fields" }, items);
}

/**
 * A comment of the protos, whose names stand in backticks.
 * @param {string} text
 */
export function prose(text) {
  return html(
    "p",
    {},
    text.split("`").map((part, i) => (i % 2 ? html("code", {}, part) : part)),
  );
}
