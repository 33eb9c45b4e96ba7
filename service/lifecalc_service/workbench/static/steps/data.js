// Where the numbers come from: the user's files, or the server's demo data.

import { catalog } from "../page/catalog.js";
import { Choice, Field } from "../page/fields.js";
import { note, Step } from "../page/step.js";
import { distinct } from "../page/tables.js";
import { fill, html } from "../shared/dom.js";
import { shortName } from "../shared/names.js";
import { FileEntry } from "./file-entry.js";

/**
 * @typedef {object} Source
 * @property {import("../shared/chain.js").Result} result
 * @property {object[]} [files] As ReadFile takes them.
 * @property {string} [kind] What the files hold, as a FileKind.
 * @property {string} [demo] The name of the demo data, in place of files.
 * @property {string[]} areas
 * @property {string[]} sexes
 * @property {number[]} years
 *
 * @typedef {import("../page/step.js").Outcome<Source>} Outcome
 * @typedef {import("../page/step.js").Run} Run
 */

/** @type {[string, string]} */
const NONE = ["", "None"];

/** @type {FileEntry[]} */
let entries = [];
const picker = new Field("Your files", "files", html("input", { type: "file", multiple: true }));
const demo = new Choice("Or demo data", "name", [NONE]);
/** @type {Field<any>[]} */
const fields = [];
const list = html("div");
const zone = html(
  "div",
  { class: "drop" },
  note(
    "Drop deaths and population, rates or a published table here, as you downloaded them: HMD, INEGI, CONAPO, INEC, Eurostat, UN, SOA or a sheet of your own.",
  ),
  picker.element,
  demo.element,
);

/** @type {Step<Source>} */
export const data = new Step({
  id: "data",
  title: "Data",
  after: [],
  fields,
  form: [zone, list],
  async work(run) {
    if (entries.length) return readFiles(run);
    if (demo.text) return readDemo(run, demo.text);
    const { demoData } = await catalog();
    demo.offer([
      NONE,
      ...demoData.map(({ name }) => /** @type {[string, string]} */ ([name, name])),
    ]);
    return { view: [] };
  },
});

/**
 * @param {Run} run
 * @returns {Promise<Outcome>}
 */
async function readFiles(run) {
  const read = entries;
  const files = await Promise.all(read.map((entry) => entry.request()));
  for (const entry of read) fill(entry.summary);
  const result = await run("contents", "ReadFile", { files, output: "summary" });
  const { areas, sexes, years } = result.reply;
  for (const [i, entry] of read.entries()) fill(entry.summary, result.reply.files[i].summary);
  const kind = shortName(result.reply.files[0].kind, "FILE_KIND");
  const names = sexes.map((/** @type {string} */ sex) => shortName(sex, "SEX"));
  return {
    value: { result, files, kind, areas, sexes: names, years },
    results: [result],
    view: [],
  };
}

/**
 * @param {Run} run
 * @param {string} name
 * @returns {Promise<Outcome>}
 */
async function readDemo(run, name) {
  const result = await run("counts", "GetDemoData", { name });
  const value = {
    result,
    demo: name,
    areas: [],
    sexes: [],
    years: distinct(result.reply.data.year),
  };
  return { value, results: [result], view: [note(result.reply.source)] };
}

/** @param {FileEntry[]} kept */
function keep(kept) {
  entries = kept;
  fields.splice(
    0,
    fields.length,
    ...entries.flatMap((entry, i) => entry.fieldsAt(i)),
    picker,
    demo,
  );
  fill(
    list,
    entries.map((entry) => entry.element),
  );
}

/** @param {Iterable<File>} files */
function add(files) {
  for (const file of files) {
    const entry = new FileEntry(file, () => {
      keep(entries.filter((other) => other !== entry));
      picker.control.focus();
      data.refresh();
    });
    // A file of the same name is a corrected one.
    keep([...entries.filter(({ name }) => name !== file.name), entry]);
    demo.forget();
  }
  data.refresh();
}

keep([]);
demo.control.addEventListener("input", () => keep([]));
picker.control.addEventListener("change", () => {
  add([...(picker.control.files ?? [])]);
  picker.control.value = "";
});
// The whole page takes a drop, since a near miss would otherwise open the file in its place.
for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.toggle("over", type === "dragover");
    if (type === "drop") add(event.dataTransfer.files);
  });
}
