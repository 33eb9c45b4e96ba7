// The API's two spellings of a name, and a third for people.

/** @param {string} name */
export function snakeCase(name) {
  return name.replace(/(?<=[a-z0-9])(?=[A-Z])/g, "_").toLowerCase();
}

/** @param {string} name */
export function camelCase(name) {
  return name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
}

/**
 * "whole_life" becomes "Whole life".
 * @param {string} name
 */
export function inWords(name) {
  const words = snakeCase(name).replaceAll("_", " ");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/**
 * A reply's "SEX_MALE" as a request's "male".
 * @param {string} value
 * @param {string} prefix
 */
export function shortName(value, prefix) {
  return value.slice(prefix.length + 1).toLowerCase();
}

/**
 * @param {string} value
 * @param {string} prefix
 */
export function enumInWords(value, prefix) {
  return inWords(shortName(value, prefix));
}
