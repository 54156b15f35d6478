// A fresh Chromium on the built site for each measurement.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { LAUNCH } from "../scripts/site/chromium.js";
import { serve } from "../scripts/site/server.js";
import { counted, judged, megabytes, seconds } from "./measure.js";

/** @import { Browser, Locator, Page } from "@playwright/test" */

const START = /^(Train|Run)$/;

export const SITE = process.env.SITE ?? "dist";

/**
 * @template T
 * @param {(page: Page, peakMemory: () => Promise<number>) => Promise<T>} measure
 * @param {{cores?: number, site?: string, path?: string}} options How many cores the page believes it has, and what to open.
 */
export async function inTab(measure, { cores, site: folder = SITE, path = "" } = {}) {
  const [site, browser] = await Promise.all([serve(folder), chromium.launch(LAUNCH)]);
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
    page.setDefaultTimeout(900_000);
    if (cores)
      await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
    await page.goto(site.url + path);
    return await measure(page, () => peakMemory(browser));
  } finally {
    await browser.close();
    site.close();
  }
}

/** The most that the tab's process, workers included, has had resident. Only Linux tells. @param {Browser} browser */
async function peakMemory(browser) {
  if (process.platform !== "linux") return Number.NaN;
  const { processInfo } = await (await browser.newBrowserCDPSession()).send("SystemInfo.getProcessInfo");
  const peaks = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => Number(readFileSync(`/proc/${id}/status`, "utf8").match(/VmHWM:\s+(\d+)/)?.[1]) * 1024);
  return Math.max(...peaks);
}

/** Opens a file in the page and waits until it can be trained on. @param {Page} page @param {string} file */
export async function open(page, file) {
  await page.locator("input[type=file]").first().setInputFiles(file);
  await page.getByRole("button", { name: START }).waitFor();
}

/** @param {Page} page @param {string} title */
export async function chooseTask(page, title) {
  await page.getByRole("button", { name: "All tasks" }).click();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: new RegExp(`^${title}`) })
    .click();
}

export const RESULT = "section[aria-label='Try it']";

/**
 * Clicks, and gives the seconds until an element is there. The page keeps the time, as Playwright looks only twice a second.
 * @param {Locator} button @param {string} selector @returns {Promise<number>}
 */
export const secondsUntil = (button, selector) =>
  button.and(button.page().locator(":enabled")).evaluate(
    (/** @type {HTMLElement} */ element, wanted) =>
      new Promise((resolve) => {
        const start = performance.now();
        const look = () =>
          document.querySelector(wanted) ? resolve((performance.now() - start) / 1000) : setTimeout(look, 20);
        element.click();
        look();
      }),
    selector,
    { timeout: 0 },
  );

/** Presses Train and gives the seconds until the result is there. @param {Page} page */
export const train = (page) => secondsUntil(page.getByRole("button", { name: START }), RESULT);

/** Adds models by their labels. @param {Page} page @param {string[]} models @param {string} validation */
export async function setUp(page, models, validation) {
  await page.getByRole("link", { name: "Setup", exact: true }).click();
  for (const model of models) {
    await page.getByRole("button", { name: "Add a model" }).click();
    await page
      .getByRole("dialog")
      .getByRole("button", { name: new RegExp(`^${model}`) })
      .click();
  }
  await page.getByRole("combobox", { name: "Method" }).selectOption({ label: validation });
}

/**
 * Trains on a file in the page, and holds the tab's memory to a limit.
 * @param {number} mostMegabytes @param {string} what @param {string} file @param {(page: Page) => Promise<void>} choose
 * @param {{cores?: number}} [options] @returns {Promise<import("./measure.js").CheckRow[]>}
 */
export const trainsWithin = (mostMegabytes, what, file, choose, options) =>
  inTab(async (page, peakMemory) => {
    await open(page, file);
    await choose(page);
    const [time, peak] = [await train(page), await peakMemory()];
    const target = judged(`at most ${counted(mostMegabytes)} MB`, peak <= mostMegabytes * 1e6);
    return [[what, `${seconds(time)}, ${megabytes(peak)} in the tab`, target]];
  }, options);
