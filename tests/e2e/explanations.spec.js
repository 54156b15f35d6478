// What a newcomer is told before a run. access.spec.js checks the same of every sample's result.

import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

async function expectSettingsExplained(within, view) {
  const bare = await within.locator(".setting:visible").evaluateAll((settings) => {
    const explains = (line) => line.checkVisibility() && line.textContent.split(" ").length > 2;
    const isExplained = (setting) => [...setting.querySelectorAll(":scope > small")].some(explains);
    return settings.length > 0 && settings.filter((setting) => !isExplained(setting)).map((one) => one.textContent);
  });
  expect.soft(bare, view).toEqual([]);
}

test("every task says how it works, and each of its settings has a line in view", async ({ app, page }) => {
  await app.open(csv("people.csv", people()));
  await app.follow("Setup");
  await app.button("All tasks").click();
  await expect(app.dialog).toContainText("Find groups");
  const titles = await app.dialog.locator(".choice b").allTextContents();
  await page.keyboard.press("Escape");

  const learnNothing = [];
  for (const title of titles) {
    await app.task.choose(title);
    await app.button("How it works").click();
    await expect(app.dialog.getByRole("heading", { level: 3 })).toHaveText(title);
    await expect(app.dialog.getByRole("paragraph")).toHaveText([/.{40}/, /.{120}/]);
    await app.button("Close").click();
    await expectSettingsExplained(page, title);
    if ((await app.data.start.textContent()) === "Run") learnNothing.push(title);
  }
  expect(learnNothing).toContain("Mark up text");
  expect(learnNothing).not.toContain("Find groups");
});

test("each option of the reader has a line in view", async ({ app }) => {
  await app.open(csv("people.csv", people()));
  await app.button("Change").click();
  await expect(app.select("Separator")).toBeVisible();
  await expectSettingsExplained(app.dialog, "How the file is read");
});
