// The explorer's controls, and the table that answers them.

import { dealt, equivalent } from "./categories.js";
import { find } from "./data.js";
import {
  asCommand,
  asCsv,
  COLUMNS,
  copyText,
  harvestsOf,
  printChoice,
  saveCsv,
} from "./exports.js";
import { objections } from "./limits.js";
import { asShown, Risks } from "./risks.js";
import { Words } from "./words.js";

/** @import { Data, Unit } from "./data.js" */
/** @import { Answer } from "./exports.js" */

const MOST_NAMES = 4;

/**
 * @param {string} tag
 * @param {string} className
 * @param {string} textContent
 */
function element(tag, className, textContent) {
  return Object.assign(document.createElement(tag), { className, textContent });
}

export class Explorer {
  /**
   * @param {Data} data
   * @param {Uint8Array} draws
   */
  constructor(data, draws) {
    this.data = data;
    this.risks = new Risks(data, draws);
    this.words = new Words(data);
    this.section = find("#explorer", HTMLElement);
    this.rows = [...this.section.querySelectorAll("tbody tr")];
    /** A quota is NaN while its box holds something that has no answer. */
    this.quotas = data.regions.map((region) => region.advised);
    /** @type {number[][]} Each region's animals by category, where there are categories. */
    this.splits = data.regions.map(() => []);
    /** The quotas in the usual split that cost as much, which the probabilities are read at. */
    this.equivalents = [...this.quotas];
    /** @type {(Answer | null)[]} */
    this.answers = [];
    this.controls = data.regions.map(({ categories }, region) => ({
      parts: (categories?.shares ?? []).map((_, at) =>
        find(`#category-${region}-${at}`, HTMLInputElement),
      ),
      slider: find(`#slider-${region}`, HTMLInputElement),
      box: find(`#quota-${region}`, HTMLInputElement),
    }));
  }

  start() {
    for (const [region, { slider, box, parts }] of this.controls.entries()) {
      for (const part of parts) {
        part.addEventListener("input", () => {
          const isValid = parts.every((each) => each.validity.valid);
          const total = parts.reduce((sum, each) => sum + each.valueAsNumber, 0);
          box.value = isValid ? String(total) : "";
          this.#choose(region, true);
        });
      }
      slider.addEventListener("input", () => {
        box.value = slider.value;
        this.#choose(region);
      });
      box.addEventListener("input", () => this.#choose(region));
    }
    this.#onClick("#reset", () => this.#reset());
    this.#onClick("#print", printChoice);
    this.#onClick("#save", () => {
      const answers = this.answers.filter((answer) => answer !== null);
      saveCsv(`chosen-quotas-${this.data.year}.csv`, asCsv(this.data, answers));
    });
    this.#onClick("#copy", async () => {
      const isCopied = await copyText(find("#command", HTMLElement));
      this.#write("#copied", this.words.say(isCopied ? "live.copied" : "live.selected"));
    });
    this.#reset();
    this.section.classList.add("ready");
  }

  /**
   * @param {string} selector
   * @param {() => void} action
   */
  #onClick(selector, action) {
    this.section.querySelector(selector)?.addEventListener("click", action);
  }

  /**
   * Text that has not changed is left alone, so that a screen reader does not repeat it.
   * @param {string} selector
   * @param {string} text
   * @param {ParentNode} [within]
   */
  #write(selector, text, within = this.section) {
    for (const found of within.querySelectorAll(selector)) {
      if (found.textContent !== text) found.textContent = text;
    }
  }

  #reset() {
    for (const [region, { slider, box }] of this.controls.entries()) {
      slider.max = String(this.data.regions[region].likely);
      box.value = String(this.data.regions[region].advised);
      this.#read(region);
    }
    for (const position of this.data.units.keys()) this.#update(position);
    this.#sumUp([]);
  }

  /**
   * @param {number} region
   * @param {boolean} isByCategory Whether the categories were set. A new total is split as usual.
   */
  #read(region, isByCategory = false) {
    const { slider, box, parts } = this.controls[region];
    const isValid = box.validity.valid;
    this.quotas[region] = isValid ? box.valueAsNumber : Number.NaN;
    box.setAttribute("aria-invalid", String(!isValid));
    if (!isValid) return;
    const { categories, most } = this.data.regions[region];
    this.equivalents[region] = box.valueAsNumber;
    if (categories) {
      const usual = dealt(categories, box.valueAsNumber);
      if (!isByCategory) for (const [at, part] of parts.entries()) part.value = String(usual[at]);
      this.splits[region] = parts.map((part) => part.valueAsNumber);
      const same = equivalent(categories, this.splits[region]);
      this.equivalents[region] = Math.min(Math.max(same, 0), most);
    }
    slider.max = String(Math.max(Number(slider.max), box.valueAsNumber));
    slider.valueAsNumber = box.valueAsNumber;
    const advised = this.data.regions[region].advised / Number(slider.max);
    slider.parentElement?.style.setProperty("--advised", String(advised));
  }

  /** @param {number} region */
  #isAdvised(region) {
    const { advised, categories } = this.data.regions[region];
    const usual = categories ? dealt(categories, advised) : [];
    return this.quotas[region] === advised && String(this.splits[region]) === String(usual);
  }

  /**
   * @param {number} region
   * @param {boolean} [isByCategory]
   */
  #choose(region, isByCategory) {
    this.#read(region, isByCategory);
    const { units } = this.data;
    const holding = [...units.keys()].filter((each) => units[each].regions.includes(region));
    for (const position of holding) this.#update(position);
    this.#sumUp(holding.sort((a, b) => units[a].regions.length - units[b].regions.length));
  }

  /**
   * @param {Unit} unit
   * @returns {Answer | null}
   */
  #answer(unit) {
    const { quotas, data } = this;
    const chosen = unit.regions.reduce((sum, region) => sum + quotas[region], 0);
    if (Number.isNaN(chosen)) return null;
    const probabilities = this.risks.of(unit, this.equivalents);
    return {
      unit,
      advised: unit.regions.reduce((sum, region) => sum + data.regions[region].advised, 0),
      chosen,
      split: this.splits[0].map((_, at) =>
        unit.regions.reduce((sum, region) => sum + this.splits[region][at], 0),
      ),
      isAdvice: unit.regions.every((region) => this.#isAdvised(region)),
      probabilities,
      objections: objections(data, unit, chosen, probabilities),
    };
  }

  /** @param {number} position */
  #update(position) {
    const { words } = this;
    const [unit, row] = [this.data.units[position], this.rows[position]];
    const answer = this.#answer(unit);
    this.answers[position] = answer;
    const [shown, advised] = [asShown(answer?.probabilities ?? {}), asShown(unit.atAdvice)];
    const isChanged = !answer?.isAdvice;
    row.classList.toggle("changed", isChanged);
    this.#write(".total", answer ? String(answer.chosen) : "–", row);
    for (const name of COLUMNS.filter((each) => advised[each] !== undefined)) {
      const cell = find(`.${name}`, HTMLElement, row);
      const limit = name === "below" || name === "decline" ? unit.limits[name] : undefined;
      const was = words.say("live.advised", { value: words.risk(advised[name], limit) });
      this.#write("strong", words.risk(shown[name], limit) || "–", cell);
      this.#write("small", isChanged ? was : "", cell);
      cell.classList.toggle("broken", !!answer?.objections.some((each) => each.outcome === name));
    }
    find(".verdict", HTMLElement, row).replaceChildren(...this.#verdict(unit, answer));
  }

  /**
   * @param {Unit} unit
   * @param {Answer | null} answer
   */
  #verdict(unit, answer) {
    const { words } = this;
    if (!answer) {
      const { most } = this.data.regions[unit.regions[0]];
      const invalid = element("p", "broken", words.say("live.invalid", { most }));
      return unit.regions.length === 1 ? [invalid] : [];
    }
    const lines = answer.objections.map(({ code, isLimit, outcome, figures }) => {
      const limit = words.statedPercent((outcome && unit.limits[outcome]) ?? 0);
      const text = words.say(`live.objection.${code}`, { limit, ...figures });
      return element("p", isLimit ? "broken" : "caution", text);
    });
    const isKept = Object.keys(unit.limits).length > 0 && !answer.objections.some((o) => o.isLimit);
    return isKept ? [element("p", "kept", words.say("live.kept")), ...lines] : lines;
  }

  /**
   * The bar that stays in view, since a region's sums may be off the screen.
   * @param {number[]} positions Of the units that have just been updated.
   */
  #sumUp(positions) {
    const { words, data, quotas } = this;
    const isValid = !quotas.some(Number.isNaN);
    const isAdvice = data.regions.every((_, region) => this.#isAdvised(region));
    const totals = {
      chosen: quotas.reduce((sum, quota) => sum + quota, 0),
      advised: data.regions.reduce((sum, region) => sum + region.advised, 0),
    };
    const state = isAdvice ? "advice" : isValid ? "own" : "incomplete";
    this.section.classList.toggle("changed", !isAdvice);
    this.#write(".whose", words.say(`live.whose.${state}`, totals));
    const updated = positions.flatMap((position) => this.answers[position] ?? []);
    find("#latest", HTMLElement).replaceChildren(
      ...updated.map(({ unit, probabilities, objections }) => {
        const outcome = probabilities.below === undefined ? "decline" : "below";
        const risk = words.risk(probabilities[outcome], unit.limits[outcome]);
        const text = words.say(`live.latest.${outcome}`, { name: unit.label, risk });
        return objections.some((each) => each.isLimit)
          ? element("li", "broken", words.say("live.latest.broken", { text }))
          : element("li", "", text);
      }),
      ...this.#brokenElsewhere(positions),
    );
    const harvests = data.categoryCells ? this.splits.flat() : harvestsOf(data, quotas);
    this.#write("#command", isValid && data.command ? asCommand(data.command, harvests) : "");
    this.#write("#copied", "");
    for (const button of this.section.querySelectorAll("#print, #save, #copy")) {
      button.toggleAttribute("disabled", !isValid);
    }
  }

  /**
   * A limit that an earlier move broke must not slip out of sight.
   * @param {number[]} positions Of the units that the bar shows already.
   */
  #brokenElsewhere(positions) {
    const labels = this.answers.flatMap((answer, position) => {
      if (!answer || answer.isAdvice || positions.includes(position)) return [];
      return answer.objections.some((each) => each.isLimit) ? [answer.unit.label] : [];
    });
    if (labels.length === 0) return [];
    const names = this.words.listed(labels, MOST_NAMES);
    return [element("li", "broken", this.words.say("live.latest.others", { names }))];
  }
}
