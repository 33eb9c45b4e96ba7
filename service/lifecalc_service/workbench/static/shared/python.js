// A chain of calls as a Python program.

import { Each, inputsOf, Part, Reference, Upload, withAncestors } from "./chain.js";
import { layOut } from "./layout.js";
import { snakeCase } from "./names.js";

/** @param {import("./chain.js").Result[]} results */
export function asPython(results) {
  const chain = withAncestors(results);
  const inputs = chain.flatMap((result) => inputsOf(result.request));
  return [
    ...(inputs.some((input) => input instanceof Upload) ? ["from pathlib import Path", ""] : []),
    "from lifecalc import Client",
    "",
    'client = Client()  # computes in this process; Client("host:50051") calls a server',
    ...chain.map(statement),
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
 * @param {unknown} value
 * @returns {string | undefined}
 */
function atom(value) {
  if (value instanceof Upload) return `Path(${JSON.stringify(value.name)}).read_bytes()`;
  // The SDK takes an id for a reference, and resends its value if need be.
  if (value instanceof Reference) return atom(value.byId.id);
  if (value instanceof Part) {
    const steps = value.path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
    const part = value.result.name + steps.join("");
    if (!(value instanceof Each)) return part;
    return `[item.${value.field} for item in ${part} if item.${value.field}]`;
  }
  if (typeof value === "boolean") return value ? "True" : "False";
  return value === null ? "None" : undefined;
}
