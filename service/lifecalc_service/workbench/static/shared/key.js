// The API key of a server that asks for one. It is kept until the tab closes.

import { html } from "./dom.js";

const STORED_AS = "lifecalc-api-key";

/** @type {Promise<boolean> | undefined} Calls that fail together share one question. */
let asking;

export function apiKey() {
  return sessionStorage.getItem(STORED_AS);
}

/** Resolves to whether the user gave a key. */
export function askForKey() {
  asking ??= ask().finally(() => {
    asking = undefined;
  });
  return asking;
}

/** @returns {Promise<boolean>} */
function ask() {
  // A header can carry only printable ASCII.
  const pattern = "\\s*[!-~]+\\s*";
  const input = html("input", { type: "password", required: true, autocomplete: "off", pattern });
  const dialog = html("dialog", { "aria-label": "Key needed" });
  dialog.append(
    html(
      "form",
      { method: "dialog" },
      html(
        "p",
        {},
        apiKey() ? "The server does not know that key." : "This server asks for a key.",
      ),
      html("label", { class: "field" }, "API key", input),
      html(
        "div",
        { class: "actions" },
        html("button", { value: "use", class: "primary" }, "Use this key"),
        html("button", { formnovalidate: true }, "Cancel"),
      ),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      const given = dialog.returnValue === "use";
      if (given) sessionStorage.setItem(STORED_AS, input.value.trim());
      dialog.remove();
      resolve(given);
    });
  });
}
