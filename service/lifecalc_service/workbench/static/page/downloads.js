// Buttons that have the server write a result as a file.

import { Reference, run } from "../shared/chain.js";
import { fill, html } from "../shared/dom.js";

const FORMATS = ["csv", "xlsx", "json"];

/**
 * @param {string} what In words; it also names the file.
 * @param {import("../shared/chain.js").Result | Reference} subject A reply, or a table in one.
 */
export function downloads(what, subject) {
  const problem = html("span", { class: "error", role: "alert" });

  /** @param {string} format */
  async function save(format) {
    const request =
      subject instanceof Reference
        ? { table: subject }
        : { result: { call: subject.call, reply: JSON.stringify(subject.reply) } };
    const { reply } = await run("file", "WriteFile", { format, ...request });
    const bytes = Uint8Array.from(atob(reply.content), (letter) => letter.charCodeAt(0));
    const href = URL.createObjectURL(new Blob([bytes], { type: reply.mediaType }));
    html("a", { href, download: `${what.replaceAll(" ", "-")}.${format}` }).click();
    // Browsers do not say when they have finished with it.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    return reply.warnings.map((/** @type {any} */ warning) => warning.message).join(" ");
  }

  const buttons = FORMATS.map((format) => {
    const onclick = async () => fill(problem, await save(format).catch((error) => error.message));
    const label = `Download the ${what} as ${format}`;
    return html("button", { type: "button", "aria-label": label, onclick }, format);
  });
  const caption = html("span", { class: "muted" }, `Download the ${what}`);
  return html("div", { class: "actions downloads" }, caption, html("span", {}, buttons), problem);
}
