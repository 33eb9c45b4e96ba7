// A call's example, to edit and send.

import { Result } from "../shared/chain.js";
import { fill, html } from "../shared/dom.js";
import { CallError, post } from "../shared/http.js";
import { layOut } from "../shared/layout.js";
import { snippets } from "../shared/snippets.js";

/**
 * @param {string} call
 * @param {object} example
 */
export function trial(call, example) {
  const text = layOut(example);
  const rows = Math.min(Math.max(text.split("\n").length + 1, 4), 24);
  const editor = html("textarea", { rows, spellcheck: "false", wrap: "off" }, text);
  const status = html("span", { role: "status" });
  const output = html("div");
  const code = html("div");

  function showCode() {
    try {
      fill(code, snippets([new Result("reply", call, JSON.parse(editor.value))]));
    } catch {
      fill(code, html("p", { class: "muted" }, "The code appears once the request is JSON."));
    }
  }

  /** @param {Event} event */
  async function send(event) {
    event.preventDefault();
    fill(status, "Sending…");
    try {
      const reply = await post(call, editor.value);
      fill(status, "Answered");
      fill(output, html("pre", { class: "reply", tabindex: 0 }, layOut(reply)));
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      fill(status, `Refused: ${error.code}`);
      fill(output, html("p", { class: "error", role: "alert" }, error.message));
    }
  }

  editor.addEventListener("input", showCode);
  editor.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) send(event);
  });
  showCode();
  const actions = [
    html("button", { class: "primary" }, "Send"),
    html("button", { type: "reset" }, "Restore the example"),
  ];
  return html(
    "form",
    // The reset takes effect only after its event.
    { onsubmit: send, onreset: () => setTimeout(showCode) },
    html("label", { class: "field" }, "Request (Ctrl+Enter sends it)", editor),
    html("div", { class: "actions" }, actions, status),
    output,
    code,
  );
}
