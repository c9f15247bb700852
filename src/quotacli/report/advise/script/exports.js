// The chosen quotas, taken out of the page.

import { asShown } from "./risks.js";

/** @import { Data, Probabilities, Unit } from "./data.js" */
/** @import { Objection } from "./limits.js" */

/**
 * @typedef {object} Answer
 * @property {Unit} unit
 * @property {number} advised
 * @property {number} chosen
 * @property {number[]} split The chosen quota by category, where there are categories.
 * @property {boolean} isAdvice Whether each of its regions has the advised quota.
 * @property {Probabilities} probabilities
 * @property {Objection[]} objections
 */

export const COLUMNS = ["below", "within", "above", "decline"];

/**
 * In English, like every table for programs.
 * @param {Data} data
 * @param {Answer[]} answers
 */
export function asCsv(data, answers) {
  /** @param {Probabilities} probabilities */
  const cells = (probabilities) => COLUMNS.map((name) => asShown(probabilities)[name]?.toFixed(3));
  const header = [
    "level,name,year,advised_quota,chosen_quota,is_advice",
    ...COLUMNS.map((name) => `p_${name}`),
    ...COLUMNS.map((name) => `advised_p_${name}`),
    `limits_broken,filling,simulated${data.categoryCells}`,
  ];
  const rows = answers.map(
    ({ unit, advised, chosen, split, isAdvice, probabilities, objections }) => [
      ...[unit.csv, data.year, advised, chosen, isAdvice],
      ...cells(probabilities),
      ...cells(unit.atAdvice),
      objections.flatMap((each) => (each.isLimit ? [each.code] : [])).join(" "),
      ...[data.filling, data.simulated, ...split],
    ],
  );
  return [header, ...rows].map((row) => `${row.join(",")}\n`).join("");
}

/**
 * What the command takes: the quotas, or their sub-quotas as advice/subquota.py has them.
 * @param {Data} data
 * @param {number[]} quotas
 */
export function harvestsOf({ subquota, regions }, quotas) {
  if (!subquota) return quotas;
  return quotas.map((quota, region) => {
    const females = subquota.females[region];
    const advised = females > 0 ? regions[region].advised : 0;
    const within = Math.min(quota, advised);
    const total = (females * within) / Math.max(advised, 1) + subquota.share * (quota - within);
    return Number(total.toFixed(2));
  });
}

/**
 * @param {string[]} parts
 * @param {number[]} quotas
 */
export function asCommand(parts, quotas) {
  return parts.map((part, region) => `${part}${quotas[region] ?? ""}`).join("");
}

/**
 * @param {string} name
 * @param {string} csv
 */
export function saveCsv(name, csv) {
  const link = document.createElement("a");
  // Without the byte-order mark, Excel garbles names such as Jämtland.
  link.href = URL.createObjectURL(new Blob(["\ufeff", csv], { type: "text/csv" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Returns whether it was copied. It is left selected, for a browser that refuses.
 * @param {HTMLElement} element
 */
export async function copyText(element) {
  getSelection()?.selectAllChildren(element);
  try {
    await navigator.clipboard.writeText(element.textContent ?? "");
    return true;
  } catch {
    return false;
  }
}

/** Only the explorer's table, under the page's heading. */
export function printChoice() {
  document.body.classList.add("choice-only");
  addEventListener("afterprint", () => document.body.classList.remove("choice-only"), {
    once: true,
  });
  print();
}
