// Quotes of one contract side by side, with their policy values.

import { lineChart } from "../charts/lines.js";
import { downloads } from "../page/downloads.js";
import { table } from "../page/tables.js";
import { money } from "../shared/format.js";

/**
 * @typedef {import("../shared/chain.js").Result} Result
 * @typedef {{label: string, result: Result, values: Result}} Quote
 */

const KINDS = ["static", "forecast"];

/**
 * @param {Quote[]} quotes The static one first.
 * @param {HTMLElement} [remark]
 */
export function sideBySide(quotes, remark) {
  /** @type {import("../page/tables.js").Column[]} */
  const columns = quotes.map(({ label, result: { reply } }) => [
    label,
    [reply.epv, reply.netPremium],
    money,
  ]);
  const figures = ["Capital (present value)", premiumLabel(quotes[0].result.reply)];
  const prices = table("Prices", [["Figure", figures], ...columns]);
  prices.classList.add("prices");
  const reserves = lineChart({
    title: "Net policy value, before the payments then due",
    x: "Years from issue",
    y: "Policy value",
    fromZero: true,
    series: quotes.map(({ label, values: { reply } }, i) => ({
      label,
      kind: "line",
      colour: i ? "first" : "second",
      x: [...reply.netPolicyValues.keys()],
      y: reply.netPolicyValues,
    })),
  });
  return {
    results: [...quotes.map(({ result }) => result), ...quotes.map(({ values }) => values)],
    view: [
      prices,
      remark,
      ...quotes.map(({ result }, i) => downloads(`${KINDS[i]} price`, result)),
      reserves,
      ...quotes.map(({ values }, i) => downloads(`${KINDS[i]} policy values`, values)),
    ],
  };
}

/** @param {any} reply */
function premiumLabel({ conventions: { premiumTerm } }) {
  if (premiumTerm === 1) return "Single net premium";
  return `Net premium a year, for ${premiumTerm === undefined ? "life" : `${premiumTerm} years`}`;
}
