// Quotes of one contract side by side, with their policy values.

import { lineChart } from "../charts/lines.js";
import { downloads } from "../page/downloads.js";
import { table } from "../page/tables.js";
import { money } from "../shared/format.js";

/** @typedef {{label: string, result: import("../shared/chain.js").Result}} Quote */

/**
 * @param {Quote[]} quotes
 * @param {HTMLElement} [remark]
 */
export function sideBySide(quotes, remark) {
  const side = table("Prices", [
    ["Figure", ["Capital (present value)", premiumLabel(quotes[0].result.reply)]],
    ...quotes.map(
      ({ label, result: { reply } }) =>
        /** @type {import("../page/tables.js").Column} */ ([
          label,
          [reply.epv, reply.netPremium],
          money,
        ]),
    ),
  ]);
  side.classList.add("prices");
  const reserves = lineChart({
    title: "Net policy value, before the payments then due",
    x: "Years from issue",
    y: "Policy value",
    fromZero: true,
    series: quotes.map(({ label, result: { reply } }, i) => ({
      label,
      kind: "line",
      colour: i ? "first" : "second",
      x: [...reply.netPolicyValues.keys()],
      y: reply.netPolicyValues,
    })),
  });
  const files = quotes.map(({ result }, i) =>
    downloads(i ? "forecast price" : "static price", result),
  );
  return { results: quotes.map(({ result }) => result), view: [side, remark, reserves, ...files] };
}

/** @param {any} reply */
function premiumLabel({ conventions: { premiumTerm } }) {
  if (premiumTerm === 1) return "Single net premium";
  return `Net premium a year, for ${premiumTerm === undefined ? "life" : `${premiumTerm} years`}`;
}
