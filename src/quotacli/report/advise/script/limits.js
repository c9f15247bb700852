// What speaks against a unit's quota.

import { entriesOf } from "./risks.js";

/** @import { Data, Outcome, Probabilities, Unit } from "./data.js" */

/**
 * @typedef {object} Objection
 * @property {string} code
 * @property {boolean} isLimit Whether it is a limit of the scenario, or only a caution.
 * @property {Outcome} [outcome] Of a limit on risk.
 * @property {Record<string, number>} [figures]
 */

/**
 * @param {Data} data
 * @param {Unit} unit
 * @param {number} quota The unit's total.
 * @param {Probabilities} probabilities
 */
export function objections(data, unit, quota, probabilities) {
  /** @type {Objection[]} */
  const found = [];
  for (const [outcome, limit] of entriesOf(unit.limits)) {
    if ((probabilities[outcome] ?? 0) > limit) {
      const code = quota === 0 ? `${outcome}-no-hunt` : outcome;
      found.push({ code, isLimit: true, outcome });
    }
  }
  if (unit.regions.length === 1) {
    const { advised, cap, minimum, canTake } = data.regions[unit.regions[0]];
    // The advice cuts beyond the cap only where it must, so a cut as deep as its own is allowed.
    const [low, high] = cap ? [Math.min(cap[0], advised), cap[1]] : [0, Infinity];
    if (quota < low || quota > high) {
      found.push({ code: "cap", isLimit: true, figures: { low, high } });
    }
    if (quota > 0 && quota < minimum) {
      found.push({ code: "minimum", isLimit: true, figures: { minimum } });
    }
    if (quota > canTake) found.push({ code: "shortage", isLimit: false });
  }
  if (quota > 0 && unit.hasFallen) found.push({ code: "fall", isLimit: false });
  if (quota > 0 && unit.isDepleted) found.push({ code: "depleted", isLimit: false });
  if (quota > unit.record) {
    found.push({ code: "record", isLimit: false, figures: { record: Math.floor(unit.record) } });
  }
  return found;
}
