// One region's slider and boxes. The boxes are text, which neither a wheel nor a comma can change.

import { dealt, equivalent } from "./categories.js";
import { find } from "./data.js";
import { listenToSlider } from "./slider.js";

/** @import { Region } from "./data.js" */
/** @import { Words } from "./words.js" */

/** @type {Record<string, number>} */
const STEPS = { ArrowUp: 1, ArrowDown: -1 };

export class Controls {
  /**
   * @param {Region} region
   * @param {number} position
   * @param {Words} words
   */
  constructor(region, position, words) {
    this.region = region;
    this.words = words;
    this.slider = find(`#slider-${position}`, HTMLInputElement);
    this.box = find(`#quota-${position}`, HTMLInputElement);
    this.parts = (region.categories?.shares ?? []).map((_, at) =>
      find(`#category-${position}-${at}`, HTMLInputElement),
    );
  }

  /** NaN while a box holds something that has no answer. */
  get quota() {
    return this.#numberIn(this.box);
  }

  /** The animals by category, where there are categories. */
  get split() {
    return this.parts.map((part) => this.#numberIn(part));
  }

  /** The quota in the usual split that costs as much, which the probabilities are read at. */
  get equivalent() {
    const { categories, most } = this.region;
    if (!categories || Number.isNaN(this.quota)) return this.quota;
    return Math.min(Math.max(equivalent(categories, this.split), 0), most);
  }

  get isAdvised() {
    const { advised, categories } = this.region;
    const usual = categories ? dealt(categories, advised) : [];
    return this.quota === advised && String(this.split) === String(usual);
  }

  /** The categories as they are typed, or else the quota. */
  get texts() {
    const isSplit = this.parts.some((part) => part.value);
    return (isSplit ? this.parts : [this.box]).map((box) => box.value);
  }

  /** @param {string[] | null} texts As `texts` gives them, or null for the advice. */
  restore(texts) {
    this.slider.max = String(this.region.likely);
    if (texts?.length === this.parts.length) {
      for (const [at, part] of this.parts.entries()) part.value = texts[at];
      this.#fromParts();
    } else {
      this.box.value = texts?.join(" + ") ?? String(this.region.advised);
      this.#fromBox();
    }
  }

  /**
   * @param {(source: HTMLInputElement) => void} onEdit
   * @param {() => void} onRest When a drag has ended, or a box is left.
   */
  listen(onEdit, onRest) {
    const onMove = () => {
      this.box.value = this.slider.value;
      this.#fromBox();
      onEdit(this.slider);
    };
    listenToSlider(this.slider, onMove, onRest);
    for (const box of [this.box, ...this.parts]) {
      const onInput = () => {
        if (box === this.box) this.#fromBox();
        else this.#fromParts();
        onEdit(box);
      };
      box.addEventListener("input", onInput);
      box.addEventListener("blur", onRest);
      box.addEventListener("keydown", (event) => {
        const stepped = this.#numberIn(box) + STEPS[event.key];
        if (!(stepped >= 0 && stepped <= this.region.most)) return;
        event.preventDefault();
        box.value = String(stepped);
        onInput();
      });
    }
  }

  /** @param {HTMLInputElement} box */
  #numberIn(box) {
    const number = this.words.wholeNumber(box.value);
    return number <= this.region.most ? number : Number.NaN;
  }

  /** A new total is split as usual. */
  #fromBox() {
    const { categories } = this.region;
    const usual = categories && !Number.isNaN(this.quota) ? dealt(categories, this.quota) : [];
    for (const [at, part] of this.parts.entries()) part.value = String(usual[at] ?? "");
    this.#show();
  }

  #fromParts() {
    const total = this.split.reduce((sum, each) => sum + each, 0);
    this.box.value = Number.isNaN(total) ? "" : String(total);
    this.#show();
  }

  #show() {
    const { slider, quota } = this;
    for (const box of [this.box, ...this.parts]) {
      box.setAttribute("aria-invalid", String(Number.isNaN(this.#numberIn(box))));
    }
    if (Number.isNaN(quota)) return;
    slider.max = String(Math.max(Number(slider.max), quota));
    slider.valueAsNumber = quota;
    const advised = this.region.advised / Number(slider.max);
    slider.parentElement?.style.setProperty("--advised", String(advised));
  }
}
