import { expect } from "@playwright/test";
import { csv, parse, people } from "../e2e/data.js";
import { test } from "./tab.js";

const PREDICTION = "[aria-label=Prediction]";

async function exported(tab, item, name) {
  await tab.click("summary", "Export");
  await tab.click("details[open] button ", item);
  return tab.downloaded(name);
}

async function reloadOnceSaved(tab) {
  await tab.expectText("header.bar").toContain("Saved");
  await tab.page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  await tab.page.reload();
}

test("a sample is trained, charted, exported, and back after a reload", async ({ tab }) => {
  await tab.click("button ", "Predict a class");
  await tab.expectText("h1").toMatch(/right for (9[5-9]|100) of 100/);
  await tab.expectText("table[aria-label=Leaderboard]").toContain("Boosted trees");
  await tab.page.waitForSelector("section.block .chart svg");
  const verdict = await tab.page.$eval("h1", (heading) => heading.textContent);
  const report = await exported(tab, "Printable report", "Predict Species report.html");
  expect(report.buffer.toString()).toContain(`<h1>${verdict}</h1>`);

  await reloadOnceSaved(tab);
  await tab.expectText("h1").toBe(verdict);
  await tab.expectText(PREDICTION).toMatch(/Adelie|Chinstrap|Gentoo/);
});

test("one's own file is trained on, tried and queried, and its model scores another", async ({ tab }) => {
  const rows = people();
  const pay = tab.page.locator("::-p-xpath(//*[@aria-label='Try it']//label[contains(., 'pay')]//input)");
  await tab.pick("main", csv("people.csv", rows));
  await tab.click("button.primary", "Train");
  await tab.expectText("h1").toMatch(/right for \d+ of 100/);
  await pay.fill("8800");
  await tab.expectText(PREDICTION).toMatch(/^high/);
  const model = await exported(tab, "Model", "Predict label.kindling");

  await reloadOnceSaved(tab);
  await pay.fill("1100");
  await tab.expectText(PREDICTION).toMatch(/^low/);

  // SQLite is a part of the engine, which a worker loads by a blocking request, here through the service worker.
  await tab.follow("SQL");
  await tab.page.locator("textarea").fill("select max(pay) from people");
  await tab.click("button.primary", "Run");
  await tab.expectText("table[aria-label=Result] td").toBe(String(Math.max(...rows.map(({ pay }) => pay))));

  await tab.home();
  await tab.pick("main", model);
  await tab.expectText("h1").toBe("This model predicts “label”");
  await tab.pick(".actions", csv("others.csv", people(80, 2)));
  await tab.click("button", "Download predictions");
  const scored = parse((await tab.downloaded("others scored.csv")).buffer.toString());
  expect(scored.filter((row) => row.prediction === row.label).length).toBeGreaterThan(60);
});
