// No test here touches the pointer.

import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

const MAX_TABS = 60;

/** Presses Tab until it is reached, and checks that the focus can be seen at every stop on the way. */
async function tabTo(page, target, key = "Tab") {
  await expect(target).toBeAttached();
  for (let presses = 0; presses < MAX_TABS; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
    await expectVisibleFocus(page);
  }
  throw new Error(`${MAX_TABS} presses of ${key} did not reach ${target}`);
}

async function expectVisibleFocus(page) {
  const unmarked = await page.evaluate(() => {
    // A field that cannot be seen has its ring on its label.
    const focused = document.activeElement;
    const marked = getComputedStyle(focused).opacity === "0" ? focused.closest("label") : focused;
    return getComputedStyle(marked).outlineStyle === "none" && marked.cloneNode().outerHTML;
  });
  expect(unmarked).toBe(false);
}

async function press(page, target, key) {
  await tabTo(page, target, key);
  await page.keyboard.press("Enter");
}

async function expectFocusOn(page, target) {
  await expect(target).toBeFocused();
  await expectVisibleFocus(page);
}

async function openPeople(app, page) {
  await app.start();
  const choosing = page.waitForEvent("filechooser");
  await press(page, page.getByLabel("Choose a file"));
  await (await choosing).setFiles(csv("people.csv", people()));
  await expect(app.data.start).toBeEnabled();
  await expectFocusOn(page, app.heading);
}

test("the keyboard alone goes from a file to an export, and on to another task", async ({ app, page }) => {
  await openPeople(app, page);
  await tabTo(page, app.select("Effort"));
  await page.keyboard.press("ArrowUp");
  await expect(app.select("Effort").locator(":checked")).toHaveText("Quick");
  await press(page, app.data.start);
  await app.result.finished();
  await expect(app.heading).toHaveText(/right for \d+ of 100/);
  await expectFocusOn(page, app.heading);

  await press(page, app.button("How it works"));
  await expect(app.dialog).toContainText("scored on rows that it has not seen");
  await page.keyboard.press("Escape");
  await expectFocusOn(page, app.button("How it works"));

  await press(page, app.card("Leaderboard").getByText("What the columns mean"));
  await expect(app.card("Leaderboard").getByRole("listitem").filter({ hasText: /^AUC/ })).toContainText("guessing");

  await tabTo(page, app.result.field("pay"));
  for (const [pay, answer] of Object.entries({ 8800: /^high/, 1100: /^low/ })) {
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type(pay);
    await expect(app.result.prediction).toHaveText(answer);
  }

  const menu = page.locator("summary", { hasText: "Export" });
  await press(page, menu, "Shift+Tab");
  const model = await app.download(() => press(page, app.button(/^Model/)));
  expect(model.name).toBe("Predict label.kindling");
  await expectFocusOn(page, menu);

  await press(page, app.button("+ New task"), "Shift+Tab");
  await press(page, app.dialog.getByRole("button", { name: /^Find groups/ }));
  await expect(page.getByRole("radio", { name: /^Find groups/ })).toBeChecked();
  await expectVisibleFocus(page);
});

test("the focus comes back from menus and dialogs, and moves on from what is removed", async ({ app, page }) => {
  await openPeople(app, page);
  await press(page, app.button("Change"));
  await press(page, app.button("Cancel"));
  await expectFocusOn(page, app.button("Change"));

  const menu = page.getByLabel("Table actions");
  await press(page, menu);
  await tabTo(page, app.button(/^Download as CSV/));
  await page.keyboard.press("Escape");
  await expectFocusOn(page, menu);
  await page.keyboard.press("Enter");
  await press(page, app.button("Remove from the project"));
  await expect(app.dialog).toBeVisible();
  await page.keyboard.press("Escape");
  await expectFocusOn(page, menu);

  await press(page, app.button("Filter"));
  await tabTo(page, page.getByLabel("Value", { exact: true }));
  await page.keyboard.type("40\n");
  await expectFocusOn(page, app.button(/^Remove the filter/));
  await page.keyboard.press("Enter");
  await expectFocusOn(page, app.button("Filter"));

  await press(page, page.getByRole("link", { name: "Setup" }), "Shift+Tab");
  await press(page, app.button("Add a model"));
  await press(page, app.dialog.getByRole("button", { name: /^Decision tree/ }));
  await expectFocusOn(page, app.button("Add a model"));
  await press(page, app.button("Remove Decision tree"), "Shift+Tab");
  await expectFocusOn(page, app.button("Add a model"));
});
