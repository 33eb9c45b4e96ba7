// The terms of the contract to price.

import { Choice, NumberField, optionsOf } from "../page/fields.js";

/** @type {[string, string][]} */
const ANNUITY_TIMINGS = [
  ["due", "In advance"],
  ["immediate", "In arrears"],
  ["continuous", "Continuously"],
];
/** @type {[string, string][]} */
const COVER_TIMINGS = [
  ["end_of_period", "At the end of the year"],
  ["continuous", "At death"],
];

const product = new Choice("Product", "contract.product");
const age = new NumberField("Age", "contract.lives[0]", { value: "65" });
const amount = new NumberField("Amount", "contract.amount", { value: "12000", placeholder: "1" });
const term = new NumberField("Term, years", "contract.term");
const deferral = new NumberField("Deferral, years", "contract.deferral", { placeholder: "0" });
const timing = new Choice("Paid", "contract.timing");
const frequency = new NumberField("Times a year", "contract.frequency", { placeholder: "1" });
const growth = new NumberField("Growth, % a year", "contract.growth", { placeholder: "0" });

export const contractFields = [product, age, amount, term, deferral, timing, frequency, growth];

/** Shows the fields that the product has. */
function adapt() {
  const isAnnuity = product.text === "annuity";
  amount.rename(isAnnuity ? "Amount a year" : "Sum insured", amount.path);
  term.show(product.text !== "whole_life");
  term.control.placeholder = isAnnuity ? "for life" : "";
  timing.offer(isAnnuity ? ANNUITY_TIMINGS : COVER_TIMINGS);
  timing.show(product.text !== "pure_endowment");
  frequency.show(isAnnuity && timing.text !== "continuous");
}

export function contractRequest() {
  return {
    product: product.text,
    lives: [{ age: age.value }],
    amount: amount.value,
    term: term.value,
    deferral: deferral.value,
    timing: timing.text,
    frequency: frequency.value,
    growth: growth.value ? { rate: growth.fraction } : undefined,
  };
}

product.offer(optionsOf("Product"), "annuity");
for (const { control } of [product, timing]) control.addEventListener("input", adapt);
adapt();
