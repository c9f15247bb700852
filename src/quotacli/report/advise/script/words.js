// Sentences in the page's language, as report/output/wording.py makes them.

/** @import { Data } from "./data.js" */

const MOST_DECIMALS = 4;

export class Words {
  /** @param {Data} data */
  constructor({ phrases, locale, leastGrouped, percentage }) {
    /** @type {Record<string, string>} */
    this.phrases = { ...phrases, percentage };
    this.locale = locale;
    this.leastGrouped = leastGrouped;
  }

  /** @param {number} amount */
  number(amount) {
    const useGrouping = amount >= 10 ** (this.leastGrouped - 1);
    return amount.toLocaleString(this.locale, { useGrouping });
  }

  /**
   * A whole number as people type it, or NaN. "1,000" is a thousand only in English.
   * @param {string} text
   */
  wholeNumber(text) {
    const gap = this.locale.startsWith("en") ? "[,\\s]" : "\\s";
    const found = new RegExp(`^(\\d+|[1-9]\\d{0,2}(?:${gap}\\d{3})+)(?:[.,]0{0,2})?$`).exec(
      text.trim(),
    );
    return found ? Number(found[1].replace(/\D/g, "")) : Number.NaN;
  }

  /**
   * @param {string} key
   * @param {Record<string, string | number>} [values]
   */
  say(key, values = {}) {
    return this.phrases[key].replace(/\{(\w+)\}/g, (_, name) => {
      const value = values[name];
      return typeof value === "number" ? this.number(value) : value;
    });
  }

  /**
   * As in "A, B and C".
   * @param {string[]} texts
   * @param {number} most
   */
  listed(texts, most) {
    const more = this.say("list.more", { count: texts.length - most });
    const items = texts.length > most + 1 ? [...texts.slice(0, most), more] : texts;
    return new Intl.ListFormat(this.locale).format(items);
  }

  /**
   * A simulated probability is never shown as certain.
   * @param {number | undefined} share
   */
  percent(share) {
    if (share === undefined) return "";
    const value = share < 0.005 ? "<1" : share >= 0.995 ? ">99" : Math.round(100 * share);
    return this.say("percentage", { value });
  }

  /**
   * As `percent`, with the decimals that show on which side of its limit a risk lies.
   * @param {number | undefined} risk
   * @param {number | undefined} limit
   */
  risk(risk, limit) {
    if (risk === undefined || limit === undefined) return this.percent(risk);
    const isClear = (risk < 0.005 && limit >= 0.01) || (risk >= 0.995 && limit <= 0.99);
    const stated = Number((100 * limit).toFixed(9));
    for (let decimals = 0; decimals < MOST_DECIMALS && !isClear; decimals++) {
      const shown = Math.round(100 * risk * 10 ** decimals) / 10 ** decimals;
      if (shown > 0 && shown < 100 && shown > stated === risk > limit) {
        const value = shown.toLocaleString(this.locale, { minimumFractionDigits: decimals });
        return this.say("percentage", { value });
      }
    }
    return this.percent(risk);
  }

  /** @param {number} share */
  statedPercent(share) {
    const value = (100 * share).toLocaleString(this.locale, { maximumSignificantDigits: 4 });
    return this.say("percentage", { value });
  }
}
