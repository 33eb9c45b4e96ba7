// A chain of calls as a shell script: curl saves each reply, and jq carries its parts forward.

import { Each, inputsOf, Part, Reference, Upload, withAncestors } from "./chain.js";
import { urlOf } from "./definitions.js";
import { apiKey } from "./key.js";
import { layOut } from "./layout.js";
import { camelCase } from "./names.js";

/** @param {import("./chain.js").Result[]} results */
export function asCurl(results) {
  const chain = withAncestors(results);
  return chain.map((result) => command(result, chain.length > 1)).join("\n\n");
}

/**
 * @param {import("./chain.js").Result} result
 * @param {boolean} saved
 */
function command({ name, call, request }, saved) {
  const key = apiKey() ? ' -H "Authorization: Bearer $LIFECALC_API_KEY"' : "";
  const output = saved ? ` -o ${name}.reply.json` : "";
  const curl = `curl -sS ${quoted(urlOf(call))} \\\n  -H 'Content-Type: application/json'${key}${output}`;
  const inputs = inputsOf(request);
  if (!inputs.length) return `${curl} -d ${quoted(layOut(request, undefined, "", 40))}`;

  const uploads = inputs.filter((input) => input instanceof Upload);
  /** @type {(value: unknown) => string | undefined} */
  const atom = (value) => {
    if (value instanceof Upload) return `$file${uploads.indexOf(value) + 1}`;
    if (value instanceof Reference) return layOut(value.byId, atom);
    if (!(value instanceof Part)) return undefined;
    const steps = value.path.map((step) =>
      typeof step === "number" ? `[${step}]` : `.${camelCase(step)}`,
    );
    const part = `$${value.result.name}[0]${steps.join("")}`;
    return value instanceof Each ? `[${part}[] | {${camelCase(value.field)}} | select(.[])]` : part;
  };
  const options = inputs.map((input) =>
    input instanceof Upload
      ? `--rawfile ${atom(input)?.slice(1)} <(base64 < ${quoted(input.name)} | tr -d '\\n')`
      : `--slurpfile ${input.result.name} ${input.result.name}.reply.json`,
  );
  const jq = ["jq -cn", ...new Set(options), quoted(layOut(request, atom, "  "))].join(" \\\n  ");
  return `${jq} |\n${curl} -d @-`;
}

/** @param {string} text */
function quoted(text) {
  return /^[\w./:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
