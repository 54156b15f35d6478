import { seeded } from "../../scripts/site/random.js";
import { csv, file, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("a file that is no table is named, and the loaded data stays", async ({ app }) => {
  await app.open(csv("people.csv", people()));
  const random = seeded(1);
  const noise = Array.from({ length: 4000 }, () => Math.floor(random() * 256));
  const cases = [
    [file("empty.csv", ""), /empty/],
    [file("noise.csv", noise), /binary|not text|not a table/],
    [file("names.csv", "age,pay,city\n"), /no rows|only/],
    [file("cut.kindling", "KIND"), /cut\.kindling.*(model|damaged|cut)/],
    [file("cut.kindling-project", "kindling project\n{"), /damaged/],
  ];
  for (const [bad, cause] of cases) {
    await app.pick(bad);
    await expect(app.alert).toContainText(cause);
    await app.button("Dismiss").click();
    await expect(app.heading).toHaveText("people.csv");
  }
  await app.data.trainQuickly();
});

test("a constant target cannot be trained on, and gaps in a target are pointed out", async ({ app }) => {
  await app.open(
    csv(
      "people.csv",
      people().map((row, place) => ({ same: "x", ...row, label: place % 10 ? row.label : "" })),
    ),
  );
  await app.data.target.selectOption("same");
  await expect(app.alert).toContainText(/same value|one value|only one/);
  await expect(app.button("Train")).toBeDisabled();
  await app.data.target.selectOption("label");
  await app.data.trainQuickly();
  await expect(app.result.warnings.filter({ hasText: "30 rows" })).toBeVisible();
});

test("scoring copes with a new category, and names a missing column and a damaged model", async ({ app }) => {
  await app.open(csv("people.csv", people()));
  await app.data.trainQuickly();
  await app.result.score(csv("new.csv", [{ note: "x", city: "Lima", pay: 8800, age: 40 }]));
  await expect(app.data.row(0, app.table("Predictions")).first()).toHaveText("high");
  await expect(app.result.warnings.filter({ hasText: "Lima" })).toBeVisible();

  await app.result.score(csv("short.csv", [{ city: "Oslo", age: 40 }]));
  await expect(app.alert).toContainText("pay");

  await app.follow("Overview");
  const model = await app.result.export("Model");
  model.buffer[model.buffer.length >> 1] ^= 1;
  await app.pick(model);
  await expect(app.alert).toContainText("damaged");
  await expect(app.result.leaderboard).toBeVisible();
});

test("markup in names and cells stays text, in tooltips too", async ({ app, page }) => {
  const markup = (text) => `<img class=injected src=x>${text}`;
  const rows = people().map((row) => ({
    [markup("pay")]: row.pay,
    city: markup(row.city),
    [markup("label")]: markup(row.label),
  }));
  await app.open(csv("people.csv", rows));
  await expect(app.data.row(0).nth(1)).toHaveText(rows[0].city);
  await app.data.trainQuickly();
  await app.follow("Explain");
  const chart = page.locator(".chart", { has: page.getByRole("img", { name: markup("pay") }) }).first();
  await expect(async () => {
    await chart.hover({ position: { x: 150 + Math.random() * 20, y: 100 } });
    await expect(chart.locator(".tip")).toContainText(markup("pay"), { timeout: 500 });
  }).toPass();
  await expect(page.locator(".injected")).toHaveCount(0);
});
