// One of the user's files, with the options for what it does not say about itself.

import { Choice, NumberField, optionsOf, TextField } from "../page/fields.js";
import { row } from "../page/step.js";
import { Upload } from "../shared/chain.js";
import { html } from "../shared/dom.js";

/** @type {[string, string]} */
const DETECTED = ["", "As detected"];

export class FileEntry {
  #options = {
    measure: new Choice("Measure", "", [DETECTED, ...optionsOf("FileMeasure")]),
    area: new TextField("Area", ""),
    year: new NumberField("Year", ""),
    sex: new Choice("Sex", "", [DETECTED, ...optionsOf("Sex")]),
    scale: new NumberField("Scale", "", { placeholder: "e.g. 0.001" }),
    decimal_mark: new Choice("Decimal mark", "", [DETECTED, ...optionsOf("DecimalMark")]),
    encoding: new TextField("Encoding", ""),
    sheet: new TextField("Sheet", ""),
  };
  #where = new TextField("Where", "", { placeholder: "e.g. Variant=Medium" });
  #base64;
  summary = html("p", { class: "muted" });

  /**
   * @param {File} file
   * @param {() => void} remove
   */
  constructor(file, remove) {
    this.name = file.name;
    this.#base64 = base64Of(file);
    const fields = [...Object.values(this.#options), this.#where];
    const button = html(
      "button",
      { type: "button", onclick: remove, "aria-label": `Remove ${file.name}` },
      "Remove",
    );
    this.element = html(
      "fieldset",
      { class: "file" },
      html("legend", {}, file.name, button),
      this.summary,
      html("details", {}, html("summary", {}, "Say what the file does not"), row(fields)),
    );
  }

  /**
   * The fields, named for this file's place in the request.
   * @param {number} index
   */
  fieldsAt(index) {
    return Object.entries({ ...this.#options, where: this.#where }).map(([name, field]) => {
      field.path = `files[${index}].${name}`;
      return field;
    });
  }

  async request() {
    const options = Object.entries(this.#options).map(([name, field]) => [
      name,
      field instanceof NumberField ? field.value : field.text,
    ]);
    const [heading, ...text] = this.#where.text?.split("=") ?? [];
    return {
      content: new Upload(this.name, await this.#base64),
      name: this.name,
      ...Object.fromEntries(options),
      where: heading && { [heading.trim()]: text.join("=").trim() },
    };
  }
}

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
function base64Of(file) {
  const reader = new FileReader();
  reader.readAsDataURL(file);
  return new Promise((resolve) => {
    // What cannot be read, such as a folder, is sent empty, and the server says so.
    reader.onloadend = () => resolve(String(reader.result ?? "").replace(/^data:([^,]*,)?/, ""));
  });
}
