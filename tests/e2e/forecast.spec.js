import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { csv, parse } from "./data.js";
import { expect, test } from "./fixtures.js";

const WEEK = [0, 2, 4, 6, 8, 20, 30];

/** Twenty weeks from Monday 2024-01-01, newest first, with a day missing. */
function sales(shops) {
  const days = Array.from({ length: 140 }, (_, day) => 139 - day).filter((day) => day !== 50);
  return days.flatMap((day) =>
    Object.entries(shops).map(([shop, level]) => ({
      day: new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10),
      shop,
      sales: level + WEEK[day % 7] + ((day * day) % 11) / 10,
    })),
  );
}

test("the sample is forecast with bands, taken apart and backtested", async ({ app, page }) => {
  await app.sample("Forecast");
  await expect(app.heading).toHaveText(/^For Apr 2025, expect “CO₂ \(ppm\)” to be about 42\d/);
  await expect(app.card("The next 60 months").getByRole("img")).toBeVisible();
  await page.getByRole("slider", { name: "Steps ahead" }).fill("1");
  await expect(app.task.answer).toHaveText(/^May 2020: 41[67]/);

  await app.task.tab("Patterns");
  for (const title of ["Trend", "Yearly season", "Remainder", "Autocorrelation", "Rolling means"]) {
    await expect(app.card(title).getByRole("img")).toBeVisible();
  }
  await app.task.tab("Backtests");
  await expect(app.table("Leaderboard")).toContainText("ARIMA");
  await app.task.tab("Prepared data");
  await expect(app.card("What was done to the rows")).toContainText("Filled 5 empty steps along a straight line");
});

test("an own file gets a forecast for each shop, once a message has named the setting to change", async ({ app }) => {
  await app.task.open(csv("sales.csv", sales({ Oslo: 500, Rome: 100 })), "Forecast");
  await app.select("Value").selectOption("shop");
  await expect(app.task.panel).toContainText("need different columns");
  await app.select("Value").selectOption("sales");
  await app.data.type("Steps ahead", "7");
  await app.data.train();
  await expect(app.heading).toHaveText("The next 7 days of “sales”, for 2 series");
  await expect(app.task.answer).toHaveText(/^2024-05-26: 53[01]/);
  await app.task.tryIt.getByLabel("shop").selectOption({ label: "Rome" });
  await expect(app.task.answer).toHaveText(/^2024-05-26: 13[01]/);

  const rows = parse(await app.task.csv("Forecast"));
  expect(rows).toHaveLength(14);
  expect(Math.abs(rows[7].forecast - 100.5)).toBeLessThan(1);
  expect(rows[7].upper - rows[7].lower).toBeGreaterThan(0);
  await app.task.tab("Patterns");
  await expect(app.card("Weekly season").getByRole("img")).toBeVisible();
});

test("the command gives the page's forecast, to the last digit", async ({ app }, { outputDir }) => {
  const file = csv("sales.csv", sales({ Oslo: 500 }));
  await app.task.open(file, "Forecast");
  await app.data.train();
  const inPage = parse(await app.task.csv("Forecast"));

  mkdirSync(outputDir, { recursive: true });
  writeFileSync(`${outputDir}/${file.name}`, file.buffer);
  writeFileSync(`${outputDir}/recipe.json`, JSON.stringify({ version: 1, task: "forecast", data: file.name }));
  const command = process.env.KINDLING ?? "target/release/kindling";
  execFileSync(command, ["run", `${outputDir}/recipe.json`, "--out", outputDir], { stdio: "pipe" });
  expect(inPage).toHaveLength(28);
  expect(parse(readFileSync(`${outputDir}/forecast.csv`, "utf8"))).toEqual(inPage);
});

test("a lag of the column to predict is previewed, scored in time order and typed into Try it", async ({ app }) => {
  await app.open(csv("sales.csv", sales({ Oslo: 500 })));
  await app.data.target.selectOption("sales");
  await app.data.add("step", "Time: earlier values");
  await app.data.type("Steps back", "7");
  await expect(app.table("After")).toContainText("sales (7 before)");
  await app.data.trainQuickly();
  await expect(app.page.getByText("came after those the model had seen").first()).toBeVisible();
  await expect(app.result.tryIt.getByLabel("sales (7 before)")).toBeVisible();
});
