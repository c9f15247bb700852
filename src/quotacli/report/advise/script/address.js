// The chosen quotas in the page's address, so that a reload or a link brings them back.

/** @import { Data } from "./data.js" */

/**
 * What stands in each region's boxes: its quota, or else each of its categories.
 * @typedef {string[][]} Choice
 */

const BETWEEN_CATEGORIES = "_";

/**
 * A region that the address does not name is null. So are all, in a link to another year's advice.
 * @param {Data} data
 */
export function choiceInAddress({ year, regions }) {
  const stated = new URLSearchParams(location.hash.slice(1));
  const isOwn = stated.get("year") === String(year);
  return regions.map(({ name }) => {
    const quota = isOwn ? stated.get(`quota.${name}`) : null;
    return quota?.split(BETWEEN_CATEGORIES) ?? null;
  });
}

/**
 * Every region is named, so that the link means the same after the advice has been revised.
 * @param {Data} data
 * @param {Choice | null} choice Null for the advice.
 */
export function putInAddress({ year, regions }, choice) {
  const stated = new URLSearchParams({ year: String(year) });
  for (const [region, texts] of choice?.entries() ?? []) {
    stated.set(`quota.${regions[region].name}`, texts.join(BETWEEN_CATEGORIES));
  }
  try {
    history.replaceState(null, "", choice ? `#${stated}` : location.href.split("#")[0]);
  } catch {
    // A mail program's preview may have no address to change.
  }
}
