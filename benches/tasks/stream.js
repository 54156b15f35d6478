// Windows beside Spark, and the Stream screen under load.

import { engine, file, jobSeconds, median, megabytes, peer, repeat, seconds, times } from "../measure.js";
import { inTab } from "../tab.js";

/** @import { Page } from "@playwright/test" */
/** @import { Benchmarks } from "../measure.js" */

const counted = (/** @type {number} */ count) => Math.round(count).toLocaleString("en");

/** The clicks simulator with its model and patterns, at 50,000 events a second. @param {Page} page */
async function playFast(page) {
  await page.getByRole("button", { name: "Watch a live stream" }).click();
  await page.getByRole("combobox", { name: "Rate" }).selectOption("50000");
}

/** @param {Page} page */
const eventsSoFar = async (page) => Number((await page.locator(".figure").first().innerText()).replaceAll(",", ""));

/** @param {Page} page @param {number} events */
async function reach(page, events) {
  while ((await eventsSoFar(page)) < events) await page.waitForTimeout(250);
}

/** @type {Benchmarks} */
export const BENCHMARKS = {
  async windows() {
    const settings = { time: "time", key: "user", window_seconds: 20, slide_seconds: 10 };
    const recipe = { version: 1, task: "stream", data: "events", ...settings };
    const runs = await repeat(3, () => engine([file("events")], { recipe, outputs: ["windows.csv"] }));
    const ours = median(runs.map((run) => run.readSeconds + jobSeconds(run, "Replaying")));
    const lines = runs[0].outputs["windows.csv"].trim().split("\n").slice(1);
    const total = lines.reduce((sum, line) => sum + Number(line.split(",")[3]), 0);
    const spark = peer("stream", "windows");
    return [
      [
        "Keyed sliding windows over a million events, from the file",
        `${seconds(ours)}, ${counted(lines.length)} counts that sum to ${counted(total)}`,
        `Spark ${seconds(spark.seconds)}, ${counted(spark.rows)} that sum to ${counted(spark.total)}`,
        times(ours / spark.seconds),
        "at most 0.1x",
      ],
    ];
  },
  stream_frames: () =>
    inTab(async (page) => {
      await playFast(page);
      await reach(page, 200_000);
      const [before, start] = [await eventsSoFar(page), performance.now()];
      const [frames, changes] = await page
        .locator(".figure")
        .first()
        .evaluate(async (figure) => {
          const [first, shown] = [await new Promise(requestAnimationFrame), /** @type {string[]} */ ([])];
          while ((await new Promise(requestAnimationFrame)) < first + 10_000) shown.push(figure.textContent);
          return [shown.length / 10, new Set(shown).size / 10];
        });
      const rate = (((await eventsSoFar(page)) - before) * 1000) / (performance.now() - start);
      const ours = `${counted(rate)} events and ${counted(changes)} updates a second`;
      return [
        ["The Stream screen at 50,000 events a second", ours, "", `${counted(frames)} frames a second`, "at least 30"],
      ];
    }),
  stream_memory: () =>
    inTab(async (page, peakMemory) => {
      await playFast(page);
      await page.getByRole("combobox", { name: "Speed" }).selectOption("20");
      await reach(page, 2_000_000);
      const early = await peakMemory();
      await reach(page, 10_000_000);
      const late = await peakMemory();
      const ours = `${megabytes(late)} in the tab, ${megabytes(early)} after two million`;
      return [["Peak memory over ten million events", ours, "", times(late / early), "flat"]];
    }),
};
