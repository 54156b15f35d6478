// What the benchmarks of every task share.

import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { measureEngine } from "./engine.js";
import { inTab } from "./tab.js";

/** @typedef {[what: string, ours: string, peer: string, result: string, target: string]} Row */
/** @typedef {Record<string, () => Promise<Row[]>>} Benchmarks */

const [data, folder] = process.argv.slice(2, 4).map((path) => resolve(path));

/** A table that prepare.py wrote. @param {string} name */
export const file = (name) => `${folder}/${name}.csv`;
/** A public data set, as it was published. @param {string} path */
export const published = (path) => `${data}/${path}`;

export const median = (/** @type {number[]} */ values) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
export const seconds = (/** @type {number} */ value) => `${value.toPrecision(3)} s`;
export const megabytes = (/** @type {number} */ bytes) => `${Math.round(bytes / 1e6).toLocaleString("en")} MB`;
export const times = (/** @type {number} */ ratio) => `${ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2)}x`;

/** @template T @param {number} count @param {() => Promise<T>} measure */
export async function repeat(count, measure) {
  const results = [];
  while (results.length < count) results.push(await measure());
  return results;
}

/** Runs one of the `PEERS` of peers/TASK.py. @param {string} task @param {string} name @returns {Record<string, number>} */
export function peer(task, name) {
  // These two make NumPy fall back to slow kernels.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined, PYTHONWARNINGS: "ignore" };
  const printed = execFileSync("python", ["-m", "peers", data, folder, task, name], {
    env,
    cwd: "benches",
    encoding: "utf8",
  });
  return JSON.parse(printed.trim().split("\n").at(-1) ?? "");
}

/** One worker in a fresh browser. @param {string[]} paths @param {import("./engine.js").Work} [work] */
export const engine = (paths, work = {}) =>
  inTab(async (page) => {
    // The page would add its own inputs if it started after this.
    await page.getByRole("heading", { level: 1 }).waitFor();
    await page.evaluate(() =>
      document.body.replaceChildren(Object.assign(document.createElement("input"), { type: "file", multiple: true })),
    );
    await page.locator("input").setInputFiles(paths);
    return page.evaluate(measureEngine, work);
  });

/** The seconds of all jobs whose label starts so. @param {{jobs: {label: string, seconds: number}[]}} run @param {string} start */
export function jobSeconds({ jobs }, start) {
  const found = jobs.filter(({ label }) => label.startsWith(start));
  if (found.length === 0) throw new Error(`No job starts with "${start}": ${jobs.map(({ label }) => label)}`);
  return found.reduce((sum, job) => sum + job.seconds, 0);
}
