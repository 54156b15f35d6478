// Windows beside Spark, and the Stream screen under load.

import { counted, file, judged, megabytes } from "../measure.js";
import { jobs } from "../ours.js";
import { python } from "../peers.js";
import { race, same } from "../race.js";
import { inTab } from "../tab.js";

/** @import { Page } from "@playwright/test" */
/** @import { Benchmarks } from "../measure.js" */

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
  windows: () =>
    race({
      what: "Keyed sliding windows over a million events, from the file",
      files: [file("events")],
      recipe: { task: "stream", time: "time", key: "user", window_seconds: 20, slide_seconds: 10 },
      outputs: ["windows.csv"],
      time: (run) => run.readSeconds + jobs("Replaying")(run),
      quality: same("counts", (run) => run.outputs["windows.csv"].trim().split("\n").length - 1),
      peers: [python("Spark", 0.1, "stream", "windows")],
    }),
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
      const result = `${counted(frames)} frames, ${counted(changes)} updates and ${counted(rate)} events a second`;
      return [["The Stream screen at 50,000 events a second", result, judged("at least 30 frames", frames >= 30)]];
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
      return [["Peak memory over ten million events", ours, "flat"]];
    }),
};
