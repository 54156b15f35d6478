import { csv, parse, people } from "./data.js";
import { expect, test } from "./fixtures.js";

const unfold = (app, model) => app.card("Models").locator("summary").filter({ hasText: model }).click();

test("every learner can be added and trained, and a stack shows its members", async ({ app }) => {
  await app.open(csv("people.csv", people()));
  await app.follow("Setup");
  await app.button("Add a model").click();
  const learners = await app.dialog.locator(".choice b").allInnerTexts();
  await app.button("Cancel").click();
  expect(learners).toHaveLength(9);
  for (const learner of learners) await app.data.add("model", learner);
  await app.data.train();
  for (const learner of learners) await expect(app.result.leaderboard).toContainText(learner);
  await app.follow("Explain");
  await expect(app.table(/member/i).first()).toBeVisible();
});

test("a feature step is previewed, and saved in the model", async ({ app, page }) => {
  const rows = people().map(({ pay, label }) => ({ pay, label }));
  await app.open(csv("people.csv", rows));
  await app.data.add("step", "Above or not");
  await page.getByRole("group", { name: "Apply to" }).getByRole("checkbox", { name: "pay" }).check();
  await app.data.type("Threshold", "5000");
  await expect(app.table("Before").getByRole("cell").first()).toHaveText(new RegExp(`${rows[0].pay % 1000}$`));
  await expect(app.table("After").getByRole("cell").first()).toHaveText(rows[0].pay > 5000 ? "1" : "0");
  await app.data.trainQuickly();

  const scored = parse(await app.result.predictions(csv("new.csv", [{ pay: 5001 }, { pay: 8999 }, { pay: 5000 }])));
  expect(scored[0].probability_high).toBe(scored[1].probability_high);
  expect(scored.map((row) => row.prediction)).toEqual(["high", "high", "low"]);
});

test("a setting is checked as it is typed, and several values make a search", async ({ app, page }) => {
  await app.open(csv("people.csv", people()));
  await app.data.add("model", "Boosted trees");
  await unfold(app, "Boosted trees");
  await app.data.type("Leaves", "1");
  await expect(app.alert).toContainText("whole number from 2");
  await app.data.type("Leaves", "2; 4; 8");
  await expect(app.alert).toHaveCount(0);
  await app.select("Method").selectOption("By group");
  await app.select("Group column").selectOption({ label: "age" });
  await app.data.train();
  await app.follow("Search");
  await expect(page.locator(".chart svg").first()).toBeVisible();
  const recipe = JSON.parse((await app.result.export("Recipe")).buffer);
  expect(recipe.models).toEqual([{ type: "boosted_trees", search: { leaves: [2, 4, 8] } }]);
  expect(recipe.validation).toEqual({ type: "grouped", column: "age" });
});

test("a second table of the project can be the test", async ({ app, page }) => {
  await app.open(csv("test.csv", people(123, 2)));
  await app.open(csv("people.csv", people()));
  await app.follow("Setup");
  await app.select("Method").selectOption("On a second table");
  await app.select("Test table").selectOption({ label: "test.csv" });
  await app.data.trainQuickly();
  await expect(page.getByText(/123 rows/).first()).toBeVisible();
});

test("a leak's remedy retrains without it, and the two runs can be compared", async ({ app }) => {
  await app.open(
    csv(
      "people.csv",
      people().map((row) => ({ bonus: row.label === "high" ? "paid" : "none", ...row })),
    ),
  );
  await app.data.target.selectOption("label");
  await app.data.trainQuickly();
  const leak = app.result.warnings.filter({ hasText: "bonus" });
  await leak.getByRole("button").click();
  await expect(app.page.getByRole("link", { name: "Predict label (2)" })).toBeVisible();
  await app.result.finished();
  await expect(leak).toHaveCount(0);
  await expect(app.result.field("bonus")).toHaveCount(0);

  await app.follow("Compare results");
  const rows = app.table(/Results that predict/).getByRole("row");
  await expect(rows.nth(1).getByRole("cell").nth(2)).toHaveText("1.000");
  await expect(rows.nth(2)).toContainText("Without “bonus”");
});

test("the threshold slider's choice is saved in the model", async ({ app, page }) => {
  await app.open(csv("people.csv", people(1000, 1, 8000)));
  await app.data.trainQuickly();
  await app.follow("Scores");
  await app.button(/^Best F1/).click();
  const slider = page.getByRole("slider", { name: "Threshold" });
  await slider.press("PageDown");
  const threshold = Number(await slider.getAttribute("aria-valuetext"));
  await app.button("Save in the model").click();
  await expect(app.button("In use")).toBeVisible();

  const model = await app.result.export("Model");
  await app.home();
  await app.pick(model);
  const scored = parse(await app.result.predictions(csv("others.csv", people(500, 2))));
  const between = scored.filter((row) => row.probability_high > threshold + 0.001 && row.probability_high < 0.5);
  expect(new Set(between.map((row) => row.prediction))).toEqual(new Set(["high"]));
});

test("rows without a label get the offer to spread labels", async ({ app, page }) => {
  await app.open(
    csv(
      "people.csv",
      people(600).map((row, place) => ({ ...row, label: place % 6 ? "" : row.label })),
    ),
  );
  await app.data.target.selectOption("label");
  await page.getByRole("checkbox", { name: /Spread labels.*500 rows/ }).check();
  await app.data.trainQuickly();
  await expect(app.heading).toHaveText(/right for [6-9]\d of 100/);
  expect(JSON.parse((await app.result.export("Recipe")).buffer).spread_labels).toBe(true);
});

test("new data that is unlike the training data is pointed out, and can be opened", async ({ app }) => {
  await app.open(csv("people.csv", people()));
  await app.data.trainQuickly();
  await app.result.score(
    csv(
      "cents.csv",
      people(200, 2).map((row) => ({ ...row, pay: row.pay * 100 })),
    ),
  );
  await app.result.warnings.filter({ hasText: "pay" }).getByRole("button").click();
  await expect(app.heading).toHaveText("cents.csv");
});

test("pixel columns are shown as pictures, and a drawn digit is recognised", async ({ app, page }) => {
  await app.sample("Recognise pictures");
  const pad = await page.getByRole("img", { name: "Drawing pad" }).boundingBox();
  const moveTo = (x, y) => page.mouse.move(pad.x + pad.width * x, pad.y + pad.height * y, { steps: 4 });
  await moveTo(0.1, 0.1);
  await page.mouse.down();
  await moveTo(0.45, 0.1);
  await moveTo(0.25, 0.55);
  await page.mouse.up();
  await expect(app.result.prediction).toHaveText(/^7,/);
  await app.follow("Mistakes");
  await expect(page.locator(".drawn svg:has(rect + path)").first()).toBeVisible();
});
