// The API's two spellings of a name, and a third for people.

/** @param {string} name */
export function snakeCase(name) {
  return name.replace(/(?<=[a-z0-9])(?=[A-Z])/g, "_").toLowerCase();
}

/** @param {string} name */
export function camelCase(name) {
  return name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
}

/** @type {Record<string, string>} The names that are not just words. */
const SPELLINGS = {
  andreev_kingkade: "Andreev-Kingkade",
  apc: "Age-period-cohort",
  apci: "APCI",
  ax: "a(x)",
  cbd: "Cairns-Blake-Dowd",
  coale_demeny: "Coale-Demeny, on m",
  coale_demeny_q0: "Coale-Demeny, on q",
  coale_kisker: "Coale-Kisker",
  denuit_goderniaux: "Denuit-Goderniaux",
  dx: "d(x)",
  ex: "e(x)",
  lee_carter: "Lee-Carter",
  lx: "l(x)",
  mx: "m(x)",
  qx: "q(x)",
  renshaw_haberman: "Renshaw-Haberman",
  svd: "SVD",
  united_nations: "United Nations",
  whipple: "Whipple, 0 and 5",
  whipple_zero: "Whipple, 0",
  whittaker_henderson: "Whittaker-Henderson",
};

/**
 * "whole_life" becomes "Whole life".
 * @param {string} name
 */
export function inWords(name) {
  return SPELLINGS[name] ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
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
