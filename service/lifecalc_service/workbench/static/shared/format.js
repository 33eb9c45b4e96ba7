// Numbers as text. The page writes and reads them with a decimal point in every locale.

/** @typedef {(value: number) => string} Format */

/**
 * @param {Intl.NumberFormatOptions} options
 * @returns {Format}
 */
function format(options) {
  return new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options }).format;
}

/** @param {number} places */
export function decimals(places) {
  return format({ minimumFractionDigits: places, maximumFractionDigits: places });
}

/** For ages and years, which take no thousands mark. */
export const plain = format({ useGrouping: false, maximumFractionDigits: 6 });
export const significant = format({
  maximumSignificantDigits: 5,
  maximumFractionDigits: 0,
  roundingPriority: "morePrecision",
});
export const compact = format({ notation: "compact", maximumSignificantDigits: 4 });
export const percent = format({ style: "percent", maximumFractionDigits: 2 });
export const share = format({ style: "percent", minimumFractionDigits: 1 });

const [cents, sixFigures] = [decimals(2), format({ maximumSignificantDigits: 6 })];

/** @type {Format} Two decimals, or enough of them for the price of a unit amount. */
export const money = (value) => (Math.abs(value) < 100 ? sixFigures(value) : cents(value));
