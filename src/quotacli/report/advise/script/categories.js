// A region's quota by category.

/** @import { Categories } from "./data.js" */

/**
 * A total, split in whole animals as population/bag_classes.py splits it.
 * @param {Categories} categories
 * @param {number} total
 */
export function dealt({ shares }, total) {
  const start = Math.max(total - shares.length / 2, 0);
  const animals = shares.map((share) => Math.floor(start * share + 0.5));
  for (let given = animals.reduce((sum, each) => sum + each, 0); given < total; given++) {
    const claims = shares.map((share, at) => share / (animals[at] + 0.5));
    animals[claims.indexOf(Math.max(...claims))]++;
  }
  return animals;
}

/**
 * The quota in the usual split that takes as much off the count as these animals do.
 * @param {Categories} categories
 * @param {number[]} animals
 */
export function equivalent(categories, animals) {
  const total = animals.reduce((sum, each) => sum + each, 0);
  const usual = dealt(categories, total);
  return animals.reduce((sum, each, at) => sum + (each - usual[at]) * categories.costs[at], total);
}
