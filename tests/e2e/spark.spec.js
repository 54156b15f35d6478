import { readFileSync } from "node:fs";
import { csv, file, people } from "./data.js";
import { expect, test } from "./fixtures.js";

const menuItem = (page) => page.locator(".menu button", { hasText: "Spark script" });

test("a file past the limit is sampled here, and its result gives the script for the whole", async ({ app, page }) => {
  await app.start();
  await page.evaluate(() => {
    const megabyte = new Blob(["12,5;Oslo\n98,5;Rome\n".repeat(50_000)]);
    const data = new DataTransfer();
    data.items.add(new File(["net.pay;city\n", ...Array(2000).fill(megabyte)], "huge.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { bubbles: true, dataTransfer: data }));
  });
  await expect(app.alert).toContainText("runs the whole file on Spark");
  await app.button("Read the first 100,000 rows").click();
  await app.data.target.selectOption("city");
  await app.data.add("model", "Naive Bayes");
  await app.data.train();

  await expect(page.getByText("Only the first 100,000 rows of the file are read here.")).toBeVisible();
  const { name, buffer } = await app.download(() => app.button("Download the Spark script").click());
  expect(name).toBe("Predict city.py");
  for (const part of ['sep=";"', 'number("net.pay")', "NaiveBayes("]) expect(buffer.toString()).toContain(part);
});

test("a stream, which has no model, gives a script too", async ({ app }) => {
  const time = (second) => new Date(Date.UTC(2024, 0, 1, 0, 0, second)).toISOString();
  const rows = people(60).map(({ city }, second) => ({ time: time(second), city }));
  await app.task.open(csv("visits.csv", rows), "Count events over time");
  await app.data.type("Window, in seconds", "20");
  await app.data.start.click();
  await expect(app.heading).toHaveText("Counted 60 events in 3 windows");
  await expect(app.button("Download the Spark script")).toHaveCount(0);
  expect((await app.result.export("Spark script")).buffer.toString()).toContain('"20000 milliseconds"');
});

test("a task that Spark lacks is not offered, and an older model says why it has no script", async ({ app, page }) => {
  await app.task.open(csv("people.csv", people()), "Find odd rows");
  await app.data.train();
  await expect(app.task.answer).toBeVisible();
  await expect(menuItem(page)).toHaveCount(0);

  await app.home();
  await app.pick(file("old.kindling", readFileSync("crates/tasks/reduce/fixtures/reduce.kindling")));
  await app.choose("Export", "Spark script");
  await expect(app.alert).toContainText("does not hold its recipe");
});
