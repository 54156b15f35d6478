// What the benchmarks of every task share.

import { resolve } from "node:path";

/** @typedef {[work: string, chromium: string, native: string, peer: string, ratio: string, target: string, quality: string, memory: string]} RaceRow */
/** @typedef {[what: string, result: string, target: string]} CheckRow */
/** @typedef {Record<string, () => Promise<(RaceRow | CheckRow)[]>>} Benchmarks */

export const [PUBLISHED, PREPARED] = process.argv.slice(2, 4).map((path) => resolve(path));

/** A table that prepare.py wrote. @param {string} name */
export const file = (name) => `${PREPARED}/${name}.csv`;
/** A public data set, as it was published. @param {string} path */
export const published = (path) => `${PUBLISHED}/${path}`;

export const median = (/** @type {number[]} */ values) =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) / 2)];
export const counted = (/** @type {number} */ count) => Math.round(count).toLocaleString("en");
export const seconds = (/** @type {number} */ value) => `${Number(value.toPrecision(3))} s`;
export const megabytes = (/** @type {number} */ bytes) => `${counted(bytes / 1e6)} MB`;
export const times = (/** @type {number} */ ratio) => `${ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2)}x`;

/** A target, marked if it is missed. @param {string} target @param {boolean} isMet */
export const judged = (target, isMet) => (isMet ? target : `${target}: **missed**`);

/** @template T @param {number} count @param {() => Promise<T>} measure */
export async function repeat(count, measure) {
  const results = [];
  while (results.length < count) results.push(await measure());
  return results;
}
