// Calls that feed each other. A request points into earlier replies instead of copying them, so
// that it can be sent by id, resent whole, and written out as code.

import { CallError, post } from "./http.js";
import { camelCase } from "./names.js";

/** @typedef {(string | number)[]} Path */

/** The bytes of one of the user's files. */
export class Upload {
  /**
   * @param {string} name
   * @param {string} base64
   */
  constructor(name, base64) {
    this.name = name;
    this.base64 = base64;
  }
}

/** A part of an earlier reply. */
export class Part {
  /**
   * @param {Result} result
   * @param {Path} path In snake_case.
   */
  constructor(result, path) {
    this.result = result;
    this.path = path;
  }

  /** @returns {any} */
  get value() {
    const keys = this.path.map((step) => (typeof step === "string" ? camelCase(step) : step));
    return keys.reduce((value, key) => value?.[key], this.result.reply);
  }
}

/** A table or model of an earlier reply, which has its id beside it. */
export class Reference extends Part {
  get byId() {
    const path = [...this.path.slice(0, -1), `${this.path.at(-1)}_id`];
    return { id: new Part(this.result, path) };
  }
}

/** The items of a list in an earlier reply that have a field, each cut down to that field. */
export class Each extends Part {
  /**
   * @param {Part} list
   * @param {string} field
   */
  constructor(list, field) {
    super(list.result, list.path);
    this.field = field;
  }

  /**
   * @override
   * @returns {any}
   */
  get value() {
    const values = super.value.map((/** @type {any} */ item) => item[camelCase(this.field)]);
    return values.filter(Boolean).map((/** @type {any} */ value) => ({ [this.field]: value }));
  }
}

/** A call that was made, with its reply. */
export class Result {
  /**
   * @param {string} name What code calls the reply.
   * @param {string} call
   * @param {object} request
   * @param {any} [reply]
   */
  constructor(name, call, request, reply) {
    this.name = name;
    this.call = call;
    this.request = request;
    this.reply = reply;
  }

  /** @param {Path} path */
  part(...path) {
    return new Part(this, path);
  }

  /** @param {Path} path */
  reference(...path) {
    return new Reference(this, path);
  }
}

/**
 * Makes a call. If the server's cache has lost an id, the value is sent in its place.
 * @param {string} name
 * @param {string} call
 * @param {object} request
 * @param {AbortSignal} [signal]
 */
export async function run(name, call, request, signal) {
  const byId = serialise(request, false);
  const reply = await post(call, byId, signal).catch((error) => {
    const lost = error instanceof CallError && error.code === "not_found";
    const whole = lost ? serialise(request, true) : byId;
    if (whole === byId) throw error;
    return post(call, whole, signal);
  });
  return new Result(name, call, request, reply);
}

/**
 * The parts and uploads that a request holds.
 * @param {unknown} value
 * @returns {(Part | Upload)[]}
 */
export function inputsOf(value) {
  if (value instanceof Part || value instanceof Upload) return [value];
  return value && typeof value === "object" ? Object.values(value).flatMap(inputsOf) : [];
}

/**
 * The results, each after all that it was made from.
 * @param {Result[]} results
 * @returns {Result[]}
 */
export function withAncestors(results) {
  const lineage = results.flatMap((result) => {
    const parts = inputsOf(result.request).filter((input) => input instanceof Part);
    return [...withAncestors(parts.map((part) => part.result)), result];
  });
  return [...new Set(lineage)];
}

/**
 * @param {object} request
 * @param {boolean} inline
 */
function serialise(request, inline) {
  return JSON.stringify(request, (_, value) => {
    if (value instanceof Reference) return inline ? { inline: value.value } : value.byId;
    if (value instanceof Part) return value.value;
    return value instanceof Upload ? value.base64 : value;
  });
}
