// One call of the JSON API.

import { urlOf } from "./definitions.js";
import { apiKey, askForKey } from "./key.js";

export class CallError extends Error {
  /**
   * @param {string} code The status, as the API spells it.
   * @param {string} message
   */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/**
 * Resolves to the reply, or rejects with a CallError. Asks for a key if the server wants one.
 * @param {string} call
 * @param {string} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function post(call, body, signal) {
  const key = apiKey();
  const headers = {
    "Content-Type": "application/json",
    ...(key && { Authorization: `Bearer ${key}` }),
  };
  const response = await fetch(urlOf(call), { method: "POST", headers, body, signal }).catch(() => {
    throw new CallError("unavailable", "the server cannot be reached");
  });
  // A proxy's error page is not JSON.
  const reply = await response.json().catch(() => undefined);
  if (response.ok && reply) return reply;
  if (reply?.code === "unauthenticated" && (await askForKey())) return post(call, body, signal);
  throw new CallError(
    reply?.code ?? "unknown",
    reply?.message ?? `the server answered with status ${response.status} and no JSON`,
  );
}
