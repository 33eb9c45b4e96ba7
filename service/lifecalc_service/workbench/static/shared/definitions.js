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

/**
 * The alternatives of a oneof of messages: for each, its meaning and its message's first field.
 * @param {string} request The message that holds the oneof.
 * @param {string} first One of the alternatives.
 * @returns {Map<string, {meaning: string, parameter: string}>}
 */
export function alternativesOf(request, first) {
  const { properties, dependentSchemas } = definitions.components.schemas[request];
  const names = [first, ...Object.keys(dependentSchemas[first].properties)];
  return new Map(
    names.map((name) => {
      const [, message] = resolve(properties[name].$ref);
      return [
        name,
        { meaning: message.description, parameter: Object.keys(message.properties)[0] },
      ];
    }),
  );
}
