// The code that repeats some calls, shown with a button to copy it.

import { asCurl } from "./curl.js";
import { html } from "./dom.js";
import { asPython } from "./python.js";

/** @param {import("./chain.js").Result[]} results */
export function snippets(results) {
  return [snippet("Python", asPython(results)), snippet("curl", asCurl(results))];
}

/**
 * @param {string} language
 * @param {string} code
 */
function snippet(language, code) {
  const block = html("pre", { tabindex: 0, "data-language": language }, code);
  const button = html("button", { type: "button", "aria-label": `Copy the ${language}` }, "Copy");
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(code);
      button.textContent = "Copied";
    } catch {
      // Browsers keep the clipboard from pages that are not served over HTTPS.
      getSelection()?.selectAllChildren(block);
      button.textContent = "Selected";
    }
  });
  return html("figure", { class: "snippet" }, html("figcaption", {}, language, button), block);
}
