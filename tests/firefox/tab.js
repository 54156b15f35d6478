// A tab in a stock Firefox, which Playwright cannot drive and Puppeteer can. `need_firefox` sets FIREFOX.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { test as base, expect } from "@playwright/test";
import puppeteer from "puppeteer-core";
import { serve } from "../../scripts/site/server.js";

class Tab {
  constructor(page, folder) {
    this.page = page;
    this.folder = folder;
  }

  /** To be continued with a matcher, which the text of all such elements must come to meet. */
  expectText(selector) {
    return expect.poll(() => this.page.$$eval(selector, (all) => all.map((one) => one.textContent).join("\n")));
  }

  click(selector, text) {
    return this.page.locator(`${selector}::-p-text(${text})`).click();
  }

  /** Follows a link of the rail, and waits until its screen has replaced the one before. */
  async follow(text) {
    await this.click("a", text);
    await this.expectText(".rail [aria-current]").toBe(text);
  }

  async home() {
    await this.page.locator("[aria-label='Kindling, home']").click();
    await this.page.waitForSelector("main.home h1");
  }

  async pick(selector, { name, buffer }) {
    writeFileSync(`${this.folder}/${name}`, buffer);
    await (await this.page.waitForSelector(`${selector} input[type=file]`)).uploadFile(`${this.folder}/${name}`);
  }

  /** Firefox makes an empty file first. */
  async downloaded(name) {
    const path = `${this.folder}/downloads/${name}`;
    await expect.poll(() => existsSync(path) && readFileSync(path).length > 0, name).toBe(true);
    return { name, buffer: readFileSync(path) };
  }
}

export const test = base.extend({
  tab: async ({ playwright: _ }, use, { outputDir }) => {
    mkdirSync(`${outputDir}/downloads`, { recursive: true });
    const site = await serve(process.env.SITE ?? "dist", { base: "/some/where/" });
    const browser = await puppeteer.launch({
      browser: "firefox",
      executablePath: process.env.FIREFOX,
      defaultViewport: { width: 1440, height: 900 },
      extraPrefsFirefox: {
        "browser.download.folderList": 2,
        "browser.download.dir": `${outputDir}/downloads`,
        "browser.download.alwaysOpenPanel": false,
      },
    });
    const [page, errors] = [await browser.newPage(), []];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(site.url);
    await use(new Tab(page, outputDir));
    await browser.close();
    site.close();
    expect(errors).toEqual([]);
  },
});
