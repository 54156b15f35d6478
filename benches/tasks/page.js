// What a person waits for in the page.

import { readFileSync } from "node:fs";
import { downloads, gzippedKilobytes, LIMITS } from "../../scripts/site/sizes.js";
import { counted, file, judged, median, repeat, seconds, times } from "../measure.js";
import { inChromium, jobs } from "../ours.js";
import { inTab, open, RESULT, SITE, secondsUntil, setUp, train } from "../tab.js";

/** @import { Page } from "@playwright/test" */
/** @import { Benchmarks, CheckRow } from "../measure.js" */

/** @param {string} what @param {number} value @param {number} most @param {string} unit @returns {CheckRow} */
const atMost = (what, value, most, unit) => [
  what,
  `${counted(value)} ${unit}`,
  judged(`at most ${counted(most)} ${unit}`, value <= most),
];

/** @param {string} what @param {(page: Page) => Promise<void>} choose @returns {Promise<CheckRow>} */
async function withTwoWorkers(what, choose) {
  const withCores = (/** @type {number} */ cores) =>
    inTab(
      async (page) => {
        await open(page, file("adult-train"));
        await choose(page);
        return train(page);
      },
      { cores },
    );
  const runs = await repeat(3, async () => [await withCores(1), await withCores(2)]);
  const [one, two] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  const result = `${times(one / two)} as fast: ${seconds(two)} against ${seconds(one)}`;
  return [`Two workers against one: ${what} on Adult`, result, judged("at least 1.7x", one / two >= 1.7)];
}

/** What the machine itself gives, which may be well under twice as much. @returns {Promise<CheckRow>} */
async function twoCores() {
  const models = [{ type: "boosted_trees", trees: 300 }];
  const recipe = { task: "classify", target: "income", models, validation: { type: "k_fold" } };
  const work = async () => jobs("")(await inChromium([file("adult-train")], { recipe }));
  const gains = await repeat(3, async () => (2 * (await work())) / Math.max(...(await Promise.all([work(), work()]))));
  return ["Two cores against one: two unrelated browsers at once", `${times(median(gains))} as fast`, "none"];
}

/** @param {Page} page @param {string} label @param {string} value */
async function setModel(page, label, value) {
  await page.locator(".part summary").click();
  await page.getByRole("textbox", { name: label, exact: true }).fill(value);
  await page.keyboard.press("Tab");
}

/** @type {Benchmarks} */
export const BENCHMARKS = {
  async size() {
    const { firstScreen, firstTraining } = downloads(SITE);
    return [
      atMost("First screen, gzipped", gzippedKilobytes(SITE, firstScreen), LIMITS.firstScreen, "KB"),
      atMost(
        "What the first training adds, gzipped",
        gzippedKilobytes(SITE, firstTraining),
        LIMITS.firstTraining,
        "KB",
      ),
    ];
  },
  async samples() {
    /** @type {{title: string}[]} */
    const samples = JSON.parse(readFileSync(`${SITE}/samples/samples.json`, "utf8"));
    const waits = [];
    for (const { title } of samples) {
      const wait = await inTab(async (page) => {
        await page.waitForLoadState("networkidle");
        const sample = page.getByRole("button", { name: new RegExp(`^${title}`) });
        return secondsUntil(sample, `table[aria-label=Leaderboard] tbody tr:nth-child(2), ${RESULT}`);
      });
      waits.push({ title, wait });
    }
    const slow = waits.filter(({ wait }) => wait >= 2).map(({ title, wait }) => `${title} ${seconds(wait)}`);
    const typical = `${seconds(median(waits.map(({ wait }) => wait)))} for the median of ${waits.length}`;
    const result = [typical, ...slow].join("; ");
    return [["From a click on a sample to its first model", result, judged("under 2 s", slow.length === 0)]];
  },
  workers: async () => [
    await twoCores(),
    await withTwoWorkers("10-fold cross-validation of boosted trees", async (page) => {
      await setUp(page, ["Boosted trees"], "Cross-validation");
      await page.getByLabel("Folds").fill("10");
    }),
    await withTwoWorkers("a search over 12 boosted trees", async (page) => {
      await setUp(page, ["Boosted trees"], "Hold-out");
      await setModel(page, "Leaves", "8; 10; 12; 14; 16; 20; 24; 28; 32; 40; 48; 56");
    }),
    await withTwoWorkers("a forest of 300 trees", async (page) => {
      await setUp(page, ["Random forest"], "Hold-out");
      await setModel(page, "Trees", "300");
    }),
  ],
  responsive: () =>
    inTab(async (page) => {
      await open(page, file("adult-train"));
      const stops = await repeat(5, async () => {
        await page.getByRole("button", { name: "Train", exact: true }).click();
        await page.getByRole("table", { name: "Leaderboard" }).waitFor();
        const wait = await secondsUntil(page.getByRole("button", { name: "Stop" }), RESULT);
        await page.goBack();
        return wait * 1000;
      });
      const longTasks = await page.evaluateHandle(() => {
        // The browser tells of no task that is shorter.
        const durations = [50];
        new PerformanceObserver((tasks) => durations.push(...tasks.getEntries().map((task) => task.duration))).observe({
          type: "longtask",
        });
        return durations;
      });
      await train(page);
      const longest = Math.max(...(await longTasks.jsonValue()));
      return [
        atMost("From Stop to the best model so far, on Adult", Math.max(...stops), 2000, "ms"),
        atMost("Longest main-thread task in automatic mode on Adult", longest, 100, "ms"),
      ];
    }),
};
