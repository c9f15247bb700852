// The table that answers the explorer's controls.

import { choiceInAddress, putInAddress } from "./address.js";
import { Controls } from "./controls.js";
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

/** @import { Choice } from "./address.js" */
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
    this.controls = data.regions.map((region, at) => new Controls(region, at, this.words));
    /** @type {(Answer | null)[]} */
    this.answers = [];
    /** @type {Choice[]} What was chosen after each edit. A drag, or a number typed, is one edit. */
    this.edits = [];
  }

  start() {
    for (const [region, controls] of this.controls.entries()) {
      controls.listen(
        (source) => this.#choose(region, source),
        () => this.#keep(),
      );
    }
    this.#onClick("#reset", () => this.#restore([]));
    this.#onClick("#undo", () => {
      this.#keep();
      if (this.edits.length > 1) this.#restore(this.edits.splice(-2)[0]);
    });
    this.#onClick("#print", printChoice);
    this.#onClick("#save", () => {
      const answers = this.answers.filter((answer) => answer !== null);
      saveCsv(`chosen-quotas-${this.data.year}.csv`, asCsv(this.data, answers));
    });
    this.#onClick("#copy", async () => {
      const isCopied = await copyText(find("#command", HTMLElement));
      this.#write("#copied", this.words.say(isCopied ? "live.copied" : "live.selected"));
    });
    addEventListener("hashchange", () => this.#followAddress());
    this.section.classList.add("ready");
    this.#followAddress();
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

  get #choice() {
    return this.controls.map((each) => each.texts);
  }

  get #isAdvice() {
    return this.controls.every((each) => each.isAdvised);
  }

  /** A link to another part of the page must not cost the address its quotas. */
  #followAddress() {
    const linked = choiceInAddress(this.data);
    if (linked.some(Boolean)) {
      this.#restore(linked);
      this.section.scrollIntoView();
    } else if (this.edits.length === 0) this.#restore([]);
    else if (!this.#isAdvice) this.#keep();
  }

  /** Ends an edit. */
  #keep() {
    if (JSON.stringify(this.#choice) !== JSON.stringify(this.edits.at(-1))) {
      this.edits.push(this.#choice);
    }
    find("#undo", HTMLButtonElement).disabled = this.edits.length < 2;
    this.#writeAddress();
  }

  #writeAddress() {
    if (!this.#isAdvice) putInAddress(this.data, this.#choice);
    else if (choiceInAddress(this.data).some(Boolean)) putInAddress(this.data, null);
  }

  /** @param {(string[] | null)[]} choice A region that it lacks gets the advice. */
  #restore(choice) {
    for (const [region, each] of this.controls.entries()) each.restore(choice[region] ?? null);
    for (const position of this.data.units.keys()) this.#update(position);
    this.#sumUp([]);
    this.#keep();
  }

  /**
   * @param {number} region
   * @param {HTMLInputElement} source
   */
  #choose(region, source) {
    const { units } = this.data;
    const holding = [...units.keys()].filter((each) => units[each].regions.includes(region));
    for (const position of holding) this.#update(position);
    this.#sumUp(holding.sort((a, b) => units[a].regions.length - units[b].regions.length));
    find("#undo", HTMLButtonElement).disabled = false;
    // A slider waits for the end of its drag: browsers limit how often an address may change.
    if (source.type === "range") return;
    this.#writeAddress();
    source.scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {Unit} unit
   * @returns {Answer | null}
   */
  #answer(unit) {
    const own = unit.regions.map((region) => this.controls[region]);
    const chosen = own.reduce((sum, each) => sum + each.quota, 0);
    if (Number.isNaN(chosen)) return null;
    const equivalents = this.controls.map((each) => each.equivalent);
    const probabilities = this.risks.of(unit, equivalents);
    return {
      unit,
      advised: own.reduce((sum, each) => sum + each.region.advised, 0),
      chosen,
      split: own[0].split.map((_, at) => own.reduce((sum, each) => sum + each.split[at], 0)),
      isAdvice: own.every((each) => each.isAdvised),
      probabilities,
      objections: objections(this.data, unit, chosen, probabilities),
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
    this.#write(".total", answer ? words.number(answer.chosen) : "–", row);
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
    const { words, data } = this;
    const quotas = this.controls.map((each) => each.quota);
    const isValid = !quotas.some(Number.isNaN);
    const isAdvice = this.#isAdvice;
    const totals = {
      chosen: quotas.reduce((sum, quota) => sum + quota, 0),
      advised: data.regions.reduce((sum, region) => sum + region.advised, 0),
    };
    const own = totals.chosen === totals.advised ? "moved" : "own";
    const state = isAdvice ? "advice" : isValid ? own : "incomplete";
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
    const count = this.#broken().length;
    this.#write("#broken", count ? words.say("live.latest.count", { count }) : "");
    const harvests = data.categoryCells
      ? this.controls.flatMap((each) => each.split)
      : harvestsOf(data, quotas);
    this.#write("#command", isValid && data.command ? asCommand(data.command, harvests) : "");
    this.#write("#copied", "");
    for (const button of this.section.querySelectorAll("#print, #save, #copy")) {
      button.toggleAttribute("disabled", !isValid);
    }
  }

  /** The units in which the chosen quotas, and not the advised ones, break a limit. */
  #broken() {
    return this.answers.flatMap((answer, position) =>
      answer?.objections.some((each) => each.isLimit) && !answer.isAdvice ? [position] : [],
    );
  }

  /**
   * A limit that an earlier move broke must not slip out of sight.
   * @param {number[]} positions Of the units that the bar shows already.
   */
  #brokenElsewhere(positions) {
    const others = this.#broken().filter((position) => !positions.includes(position));
    if (others.length === 0) return [];
    const labels = others.map((position) => this.data.units[position].label);
    const names = this.words.listed(labels, MOST_NAMES);
    return [element("li", "broken others", this.words.say("live.latest.others", { names }))];
  }
}
