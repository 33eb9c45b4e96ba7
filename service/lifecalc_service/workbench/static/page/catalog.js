// What the server has by name.

import { post } from "../shared/http.js";

/** @type {Promise<{tables: any[], demoData: any[]}> | undefined} */
let listing;

/** Asked for once; a failure is not kept. */
export function catalog() {
  listing ??= post("ListTables", "{}").catch((error) => {
    listing = undefined;
    throw error;
  });
  return listing;
}
