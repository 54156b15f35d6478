import { AxeBuilder } from "@axe-core/playwright";
import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

const SCREENS = { "a wide screen": [1440, "light"], "a dark phone": [375, "dark"] };

for (const [name, [width, colorScheme]] of Object.entries(SCREENS)) {
  test(`on ${name} every view fits and has no serious accessibility fault`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const check = async (view) => {
      await expect(page.locator(".busy")).toHaveCount(0);
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect
        .soft(
          serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          view,
        )
        .toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), view).toBeLessThanOrEqual(width);
    };
    await app.start();
    await check("Home");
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
      "Training setup",
      "SQL",
      "Help",
    ]) {
      await app.follow(view);
      await check(view);
    }
  });
}
