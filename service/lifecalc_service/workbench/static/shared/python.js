// A chain of calls as a Python program.

import { Each, Part, Reference, Upload, withAncestors } from "./chain.js";
import { layOut } from "./layout.js";
import { snakeCase } from "./names.js";

/** @param {import("./chain.js").Result[]} results */
export function asPython(results) {
  const statements = withAncestors(results).map(statement);
  const decodes = statements.some((text) => text.includes("b64decode("));
  return [
    ...(decodes ? ["from base64 import b64decode", ""] : []),
    "from lifecalc import Client",
    "",
    'client = Client()  # computes in this process; Client("host:50051") calls a server',
    ...statements,
    ...results.map(({ name }) => `print(${name}.to_frame())`),
  ].join("\n");
}

/** @param {import("./chain.js").Result} result */
function statement({ name, call, request }) {
  const keywords = Object.entries(request)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${snakeCase(key)}=${layOut(value, atom, "  ", key.length + 1)}`);
  const start = `${name} = client.${snakeCase(call)}(`;
  const flat = `${start}${keywords.join(", ")})`;
  if (flat.length <= 88 && !flat.includes("\n")) return flat;
  return `${start}\n${keywords.map((keyword) => `  ${keyword},\n`).join("")})`;
}

/**
 * @param {any} value
 * @returns {string | undefined}
 */
function atom(value) {
  // To the SDK, text in place of a file's content is its path.
  if (value instanceof Upload) return JSON.stringify(value.name);
  if (typeof value?.content === "string") {
    const decoded = Symbol(`b64decode(${JSON.stringify(value.content)})`);
    return layOut({ ...value, content: decoded }, atom, "    ");
  }
  if (typeof value === "symbol") return value.description;
  // The SDK takes an id for a reference, and resends its value if need be.
  if (value instanceof Reference) return atom(value.byId.id);
  if (value instanceof Part) {
    const steps = value.path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
    const part = value.result.name + steps.join("");
    if (!(value instanceof Each)) return part;
    return `[{"${value.field}": item.${value.field}} for item in ${part} if item.${value.field}]`;
  }
  if (typeof value === "boolean") return value ? "True" : "False";
  return value === null ? "None" : undefined;
}
