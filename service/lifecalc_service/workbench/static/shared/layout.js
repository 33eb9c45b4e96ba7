// Nested values as text that fits a line width: JSON, or with another `atom`, Python or jq.

const WIDTH = 88;

/**
 * @param {any} value
 * @param {(value: any) => string | undefined} atom Spells a value, or leaves it to JSON.
 * @param {string} indent That of the line on which the value starts.
 * @param {number} taken Characters between the indent and the value.
 * @returns {string}
 */
export function layOut(value, atom = () => undefined, indent = "", taken = 0) {
  const text = atom(value);
  if (text !== undefined) return text;
  if (value === null || typeof value !== "object") return JSON.stringify(value);

  const isList = Array.isArray(value);
  const inner = `${indent}  `;
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => {
      const label = isList ? "" : `${JSON.stringify(key)}: `;
      return label + layOut(item, atom, inner, label.length);
    });
  const [open, close] = isList ? "[]" : "{}";
  const flat = `${open}${items.join(", ")}${close}`;
  if (!items.length || (indent.length + taken + flat.length < WIDTH && !flat.includes("\n"))) {
    return flat;
  }
  const isColumn = isList && value.every((item) => typeof item !== "object");
  const lines = isColumn ? wrap(items, WIDTH - inner.length) : items;
  return `${open}\n${lines.map((line) => inner + line).join(",\n")}\n${indent}${close}`;
}

/**
 * @param {string[]} items
 * @param {number} width
 */
function wrap(items, width) {
  const lines = items.slice(0, 1);
  for (const item of items.slice(1)) {
    const longer = `${lines.at(-1)}, ${item}`;
    if (longer.length < width) lines[lines.length - 1] = longer;
    else lines.push(item);
  }
  return lines;
}
