// Photographs dist/ for the README.

import { mkdirSync, writeFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { LAUNCH } from "./chromium.js";
import { serve } from "./server.js";

/** Each picture's name, and the sample whose result it shows. */
const RESULTS = { result: "predict-yes-or-no", forecast: "forecast", network: "explore-a-network" };
/** For the charts to be drawn, and a network to come to rest. */
const SETTLING_MS = 4000;

const site = await serve("dist");
const browser = await chromium.launch(LAUNCH);
const page = await browser.newPage({ viewport: { width: 1360, height: 850 }, serviceWorkers: "block" });
const devTools = await page.context().newCDPSession(page);

/** Playwright's own screenshots cannot be WebP, which takes a third of the bytes. @param {string} name */
async function shoot(name) {
  await page.waitForTimeout(SETTLING_MS);
  const { data } = await devTools.send("Page.captureScreenshot", { format: "webp", quality: 85 });
  writeFileSync(`docs/pictures/${name}.webp`, Buffer.from(data, "base64"));
}

mkdirSync("docs/pictures", { recursive: true });
await page.goto(site.url);
await page.getByRole("button", { name: /^Forecast/ }).waitFor();
await shoot("home");

for (const [name, sample] of Object.entries(RESULTS)) {
  await page.goto("about:blank");
  await page.goto(`${site.url}#/open?sample=${sample}&start`);
  await page.getByRole("region", { name: "Try it" }).waitFor({ timeout: 120_000 });
  await shoot(name);
}

await browser.close();
site.close();
