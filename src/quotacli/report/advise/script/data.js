// What Python has put in the page. advice/what_if explains the method.

/** @typedef {"below" | "not_above" | "decline"} Outcome */
/** @typedef {Partial<Record<Outcome, number>>} Probabilities */

/**
 * @typedef {object} PackedLosses
 * @property {number[]} quotas
 * @property {number} step
 * @property {number} rises Where the steps from each quota to the next start, by quota and path.
 * @property {number} isWhole Where the marks of the paths with whole counts start.
 */

/**
 * @typedef {object} Categories
 * @property {number[]} shares
 * @property {number[]} costs What one animal of each takes off the count, over the mean animal.
 */

/**
 * @typedef {object} Region
 * @property {string} name
 * @property {Categories | null} categories
 * @property {number} advised
 * @property {number} likely The end of the slider.
 * @property {number} most The largest quota that has an answer.
 * @property {number} canTake
 * @property {number} minimum
 * @property {[number, number] | null} cap
 * @property {PackedLosses | null} expected
 * @property {PackedLosses | null} judged
 */

/**
 * @typedef {object} Unit A region, an area or a group.
 * @property {string} label
 * @property {string} csv Its level and name, as cells.
 * @property {number[]} regions
 * @property {number} record The largest past harvest.
 * @property {boolean} isDepleted
 * @property {boolean} hasFallen Whether it holds a count that is a surprising fall.
 * @property {Probabilities} limits
 * @property {Probabilities} atAdvice
 * @property {{quotas: number[], probabilities: Partial<Record<Outcome, number[]>>} | null} table
 * @property {Partial<Record<Outcome, {step: number, steps: number}>>} margins
 */

/**
 * @typedef {object} Data
 * @property {number} year
 * @property {boolean} simulated
 * @property {number} filling
 * @property {number} paths
 * @property {Region[]} regions
 * @property {Unit[]} units In the order of the table's rows.
 * @property {string[] | null} command The text around the regions' quotas, or their categories.
 * @property {string} categoryCells The categories' columns of the CSV, each after a comma.
 * @property {{females: number[], share: number} | null} subquota The advised older females.
 * @property {string} locale
 * @property {number} leastGrouped The fewest digits at which thousands are set apart.
 * @property {string} percentage Where the per cent sign stands, around `{value}`.
 * @property {Record<string, string>} phrases
 */

/**
 * @template {Element} Kind
 * @param {string} selector
 * @param {new () => Kind} kind
 * @param {ParentNode} [within]
 */
export function find(selector, kind, within = document) {
  const found = within.querySelector(selector);
  if (!(found instanceof kind)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** @returns {Data} */
export function readData() {
  return JSON.parse(find("#explorer-data", HTMLScriptElement).text);
}

export async function readDraws() {
  const text = atob(find("#explorer-draws", HTMLScriptElement).text);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * @param {Uint8Array} draws
 * @param {number} start
 * @param {number} length
 */
export function numbersAt(draws, start, length) {
  const numbers = new Int16Array(length);
  for (let at = 0; at < length; at++) {
    numbers[at] = draws[start + at] | (draws[start + length + at] << 8);
  }
  return numbers;
}
