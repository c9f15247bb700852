// Probabilities for any quotas. There is no model here: only look-ups, sums and counts.

import { numbersAt } from "./data.js";

/** @import { Data, Outcome, PackedLosses, Probabilities, Unit } from "./data.js" */

/**
 * The stretch between two of `quotas` that holds `quota`, and how far along it that is.
 * @param {number[]} quotas
 * @param {number} quota
 */
function locate(quotas, quota) {
  let at = 0;
  while (at < quotas.length - 2 && quotas[at + 1] <= quota) at++;
  return { at, share: (quota - quotas[at]) / (quotas[at + 1] - quotas[at]) };
}

/**
 * A number from 0 to 1 that looks random, and is always the same for one path and region.
 * @param {number} path
 * @param {number} region
 */
function lot(path, region) {
  let bits = Math.imul(path + 1, 0x9e3779b1) ^ Math.imul(region + 1, 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  return ((bits ^ (bits >>> 13)) >>> 0) / 2 ** 32;
}

/** What a region loses on each path, beyond what it loses under the advice. */
class Losses {
  /**
   * @param {PackedLosses} packed
   * @param {number} region
   * @param {Data} data
   * @param {Uint8Array} draws
   */
  constructor(packed, region, data, draws) {
    const { paths } = data;
    this.packed = packed;
    this.region = region;
    this.isWhole = numbersAt(draws, packed.isWhole, paths);
    this.steps = new Int16Array(packed.quotas.length * paths);
    this.steps.set(numbersAt(draws, packed.rises, this.steps.length - paths), paths);
    for (let at = paths; at < this.steps.length; at++) this.steps[at] += this.steps[at - paths];
    this.quota = data.regions[region].advised;
    const start = packed.quotas.indexOf(this.quota) * paths;
    this.advised = this.steps.subarray(start, start + paths);
    this.latest = new Float32Array(paths);
  }

  /** @param {number} quota */
  under(quota) {
    const { latest, steps, packed, advised, isWhole } = this;
    if (quota === this.quota) return latest;
    const { at, share } = locate(packed.quotas, quota);
    const paths = latest.length;
    for (let path = 0; path < paths; path++) {
      const low = steps[at * paths + path];
      const high = steps[(at + 1) * paths + path];
      const loss = (low + share * (high - low) - advised[path]) * packed.step;
      latest[path] = isWhole[path] ? Math.floor(loss + lot(path, this.region)) : loss;
    }
    this.quota = quota;
    return latest;
  }
}

/**
 * @template Value
 * @param {Partial<Record<Outcome, Value>>} byOutcome
 */
export function entriesOf(byOutcome) {
  return /** @type {[Outcome, Value][]} */ (Object.entries(byOutcome));
}

export class Risks {
  /**
   * @param {Data} data
   * @param {Uint8Array} draws
   */
  constructor(data, draws) {
    this.data = data;
    this.draws = draws;
    /** @type {Map<PackedLosses, Losses>} */
    this.unpacked = new Map();
  }

  /**
   * @param {Unit} unit
   * @param {number[]} quotas Of all regions.
   * @returns {Probabilities}
   */
  of(unit, quotas) {
    const moved = unit.regions.filter((each) => quotas[each] !== this.data.regions[each].advised);
    if (moved.length === 0) return unit.atAdvice;
    /** @type {Probabilities} */
    const found = {};
    if (unit.table) {
      const { at, share } = locate(unit.table.quotas, quotas[moved[0]]);
      for (const [outcome, column] of entriesOf(unit.table.probabilities)) {
        found[outcome] = (1 - share) * column[at] + share * column[at + 1];
      }
    }
    for (const [outcome, margin] of entriesOf(unit.margins)) {
      const lost = this.#lost(moved, quotas, outcome !== "decline");
      const steps = numbersAt(this.draws, margin.steps, lost.length);
      let paths = 0;
      for (let path = 0; path < lost.length; path++) {
        if (lost[path] > steps[path] * margin.step) paths++;
      }
      found[outcome] = paths / lost.length;
    }
    return found;
  }

  /**
   * Summed path by path.
   * @param {number[]} regions
   * @param {number[]} quotas
   * @param {boolean} isJudged
   */
  #lost(regions, quotas, isJudged) {
    const sum = new Float64Array(this.data.paths);
    for (const region of regions) {
      const { expected, judged } = this.data.regions[region];
      const packed = (isJudged && judged) || expected;
      if (!packed) throw new Error(`The page has no draws of region ${region}.`);
      const losses = this.unpacked.get(packed) ?? new Losses(packed, region, this.data, this.draws);
      this.unpacked.set(packed, losses);
      const lost = losses.under(quotas[region]);
      for (let path = 0; path < sum.length; path++) sum[path] += lost[path];
    }
    return sum;
  }
}

/**
 * In the columns of `forecast`. A unit has only those that its objective gives a meaning.
 * @param {Probabilities} probabilities
 * @returns {Record<string, number | undefined>}
 */
export function asShown({ below, not_above: notAbove, decline }) {
  if (below === undefined) return { decline };
  if (notAbove === undefined) return { below, above: 1 - below, decline };
  return { below, within: Math.max(notAbove - below, 0), above: 1 - notAbove, decline };
}
