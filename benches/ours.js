// Kindling's two sides: one worker in a fresh Chromium, and the command on one thread.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { measureEngine } from "./in-worker.js";
import { inTab } from "./tab.js";

/** @import { Work } from "./in-worker.js" */
/** @typedef {Awaited<ReturnType<typeof measureEngine>>} Run */
/** @typedef {Pick<Run, "readSeconds" | "jobs">} Timings */

/** @param {string[]} paths @param {Work} [work] */
export const inChromium = (paths, work = {}) =>
  inTab(async (page) => {
    // The page would add its own inputs if it started after this.
    await page.getByRole("heading", { level: 1 }).waitFor();
    await page.evaluate(() =>
      document.body.replaceChildren(Object.assign(document.createElement("input"), { type: "file", multiple: true })),
    );
    await page.locator("input").setInputFiles(paths);
    return page.evaluate(measureEngine, work);
  });

/** @param {string[]} paths @param {Work} work @returns {Timings} */
export function natively([data], { recipe, read = {} }) {
  const kindling = (/** @type {string[]} */ ...words) =>
    execFileSync(process.env.KINDLING ?? "kindling", words, { stdio: "pipe" });
  if (!recipe) {
    const start = performance.now();
    kindling("inspect", data, ...Object.entries(read).map(([key, value]) => `--${key.replace("_", "-")}=${value}`));
    return { readSeconds: (performance.now() - start) / 1000, jobs: [] };
  }
  const folder = mkdtempSync(`${tmpdir()}/kindling-`);
  try {
    writeFileSync(`${folder}/recipe.json`, JSON.stringify({ version: 1, ...recipe, data, read }));
    kindling("run", `${folder}/recipe.json`, "--out", folder, "--threads", "1", "--timings");
    const timings = JSON.parse(readFileSync(`${folder}/timings.json`, "utf8"));
    return { readSeconds: timings.reading, jobs: timings.jobs };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The seconds of all jobs whose label starts in one of these ways. @param {string[]} starts */
export const jobs =
  (...starts) =>
  (/** @type {Timings} */ run) => {
    const found = run.jobs.filter(({ label }) => starts.some((start) => label.startsWith(start)));
    if (found.length === 0) throw new Error(`No job starts with "${starts}": ${run.jobs.map(({ label }) => label)}`);
    return found.reduce((sum, job) => sum + job.seconds, 0);
  };
