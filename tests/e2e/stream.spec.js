import { AxeBuilder } from "@axe-core/playwright";
import { csv } from "./data.js";
import { expect, test } from "./fixtures.js";
import { StreamPage } from "./pages/stream.js";

/** Two a second for 25 minutes, in three shops, and one that comes far too late. */
function sales() {
  const sale = (at) => ({ time: new Date(1.7e12 + 500 * at).toISOString(), shop: "aab"[at % 3], price: at % 7 });
  return csv("sales.csv", [...Array.from({ length: 3000 }, (_, at) => sale(at)), sale(0)]);
}

const storedKeys = (page) =>
  page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
    const database = await done(indexedDB.open("kindling"));
    return done(database.transaction("parts").objectStore("parts").getAllKeys()).finally(() => database.close());
  });

test("the home card plays, a drift is found and mended, and a typed path is scored", async ({ app, page }) => {
  const stream = new StreamPage(app);
  await stream.open();
  await expect(app.card("Paths that match")).toContainText("→");
  await app.button("Drift").click();
  await expect(page.getByRole("img", { name: /next page\. Marked: drift, retrained$/ })).toBeVisible();
  await stream.pause();
  const events = await stream.events();
  await app.button("Step").click();
  await stream.send("137: 2 5");
  await expect(app.card("Sent by you")).toContainText(/[✓✗] \w+, \d+%page: local.*page: news/);
  expect(await stream.events()).toBe(events + 3);
  await stream.send("137: 99");
  await expect(app.alert).toContainText("There is no page 99");

  const chart = app.card("How often the model guesses");
  await chart.getByLabel("Save this figure").click();
  const svg = await app.download(() => chart.getByRole("button", { name: "Save as SVG" }).click());
  for (const text of ["next page<", ">drift<", ">retrained<", ">0%<"]) expect(svg.buffer.toString()).toContain(text);

  await page.getByText("How it works").click();
  await expect(page.getByText("People change their habits from now on.")).toBeVisible();
  await app.button("More settings").click();
  for (const [width, colorScheme] of [
    [1440, "light"],
    [375, "dark"],
  ]) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.filter(({ impact }) => ["serious", "critical"].includes(impact)).map(({ id }) => id)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }

  await page.reload();
  await expect.poll(() => stream.events()).toBe(events + 3);
  await app.choose("Project actions", "Delete project");
  await app.button("Delete").click();
  await expect.poll(() => storedKeys(page)).toEqual([]);
});

test("collected posts train a model, which then scores the stream", async ({ app }) => {
  const stream = new StreamPage(app);
  await stream.open();
  await stream.choose("Source", "Simulator: posts");
  await expect(app.card("Trending hashtags")).toContainText("#matchday");
  await app.button("More settings").click();
  await app.data.type("Events to collect", "500");
  await app.button("Collect").click();
  await expect(app.card(/^Events$/)).toContainText("Collected 500 of 500");
  await app.button("Keep as a table").click();
  await expect(app.heading).toHaveText("events.csv");
  await app.task.choose("Predict a column");
  await app.data.target.selectOption("mood");
  await app.data.trainQuickly();
  await app.follow("Stream");
  await stream.choose("Model", "Saved: Predict mood");
  await expect(app.card("How often the model is right about mood")).toContainText(/Now \d+%\. Scored by your model/);
});

test("a table is counted, and its replay ends with exact totals though the page is reloaded and the worker dies", async ({
  app,
  page,
}) => {
  await app.task.open(sales(), "Count events over time");
  await app.data.type("Window, in seconds", "20");
  await app.data.start.click();
  // The form starts sorted by time, so the late sale counts.
  await expect(app.heading).toHaveText("Counted 3,001 events in 75 windows");

  const stream = new StreamPage(app);
  await app.follow("Stream");
  await stream.choose("Source", "Replay: sales.csv");
  await app.button("More settings").click();
  await stream.choose("Sort by time", "No");
  await stream.choose("Speed", "1 min a second");
  await app.button("Play").click();
  await expect.poll(() => stream.events()).toBeGreaterThan(300);
  await page.reload();
  await expect(stream.status).toHaveText("Running");
  const before = await stream.events();
  await expect.poll(() => stream.events()).toBeGreaterThan(before + 100);
  await Promise.all(
    page.workers().map((worker) => worker.evaluate(() => self.postMessage({ crash: "a test" })).catch(() => {})),
  );
  await expect(app.alert).toContainText("gone on from the last checkpoint");
  await stream.choose("Speed", "10 min a second");
  await expect(stream.status).toHaveText("Ended");
  await expect(stream.stat("Events")).toHaveText("3,001");
  await expect(stream.stat("Too late to count")).toHaveText("1");
  await expect(app.card("Top of the last window")).toContainText("a26b14");
});
