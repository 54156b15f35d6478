import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

const SCREENS = { "a wide screen": [1440, "light"], "a dark phone": [375, "dark"] };

async function check(page, view) {
  await expect(page.locator(".busy")).toHaveCount(0);
  const { violations } = await new AxeBuilder({ page }).analyze();
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect
    .soft(
      serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      view,
    )
    .toEqual([]);
  expect
    .soft(await page.evaluate(() => document.documentElement.scrollWidth), view)
    .toBeLessThanOrEqual(page.viewportSize().width);
}

for (const [name, [width, colorScheme]] of Object.entries(SCREENS)) {
  test(`on ${name} every view fits and has no serious accessibility fault`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await app.start();
    await check(page, "Home");
    await app.open(csv("people.csv", people()));
    await app.data.trainQuickly();
    for (const view of [
      "Overview",
      "Scores",
      "Explain",
      "Mistakes",
      "Scored file",
      "people.csv",
      "Columns",
      "Relations",
      "Setup",
      "SQL",
      "Help",
    ]) {
      await app.follow(view);
      await check(page, view);
    }
  });
}

const samples = JSON.parse(readFileSync(`${process.env.SITE ?? "dist"}/samples/samples.json`, "utf8"));

/** Other tests train these, and their views are those above. Every other sample is trained here. */
const TRAINED_ELSEWHERE = ["Predict a class", "Predict a number", "Recognise pictures", "Classify text"];

for (const { title } of samples.filter(({ title }) => !TRAINED_ELSEWHERE.includes(title))) {
  test(`on a dark phone every tab of the sample ${title} has content, fits and is accessible`, async ({
    app,
    page,
  }) => {
    await page.setViewportSize({ width: 375, height: 800 });
    await page.emulateMedia({ colorScheme: "dark" });
    await app.sample(title);
    await expect(page.locator(".busy")).toHaveCount(0);
    const tabs = await page.getByRole("navigation", { name: "Views" }).getByRole("link").allTextContents();
    for (const tab of tabs.slice(0, tabs.indexOf("Recipe"))) {
      await app.task.tab(tab);
      await expect(page.locator(".with-panel > .stack :is(.block, .grid)").first()).toBeVisible();
      await check(page, tab);
      await expect(app.alert).toHaveCount(0);
    }
  });
}
