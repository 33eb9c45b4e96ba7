// The OpenAPI document, from which both pages learn the calls, their routes and their choices.

/** The server's root. A proxy may have put it under a path. */
export const ROOT = new URL("../..", import.meta.url);

export const definitions = await (await fetch(new URL("openapi.json", ROOT))).json();

/** @type {Map<string, {url: string, operation: any}>} Each call by its name. */
export const calls = new Map(
  Object.entries(definitions.paths).map(([path, { post }]) => [
    post.operationId,
    { url: new URL(`.${path}`, ROOT).href, operation: post },
  ]),
);

/** @param {string} call */
export function urlOf(call) {
  const found = calls.get(call);
  if (!found) throw new Error(`the API has no call ${call}`);
  return found.url;
}

/**
 * The name and schema that a `$ref` stands for.
 * @param {string} reference
 * @returns {[string, any]}
 */
export function resolve(reference) {
  const name = reference.slice(reference.lastIndexOf("/") + 1);
  return [name.replace(/-(In|Out)put$/, ""), definitions.components.schemas[name]];
}

/**
 * The meaning of each value of an enum, by the name that a request uses.
 * @param {string} name
 * @returns {Record<string, string>}
 */
export function meaningsOf(name) {
  return definitions.components.schemas[`${name}-Input`]["x-enumDescriptions"];
}
