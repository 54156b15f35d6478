import { downloads } from "../../scripts/site/sizes.js";
import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("the first screen and the first training load only what the build has weighed", async ({ app, page }) => {
  const { firstScreen, firstTraining } = downloads(process.env.SITE ?? "dist");
  const unweighed = async (paths) => {
    await page.waitForLoadState("networkidle");
    const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    expect(loaded.length).toBeGreaterThan(5);
    return loaded.filter((url) => !paths.some((path) => new URL(url).pathname.endsWith(`/${path}`)));
  };
  await app.start();
  expect(await unweighed(firstScreen)).toEqual([]);
  await app.open(csv("people.csv", people()));
  await app.data.trainQuickly();
  expect((await unweighed([...firstScreen, ...firstTraining])).filter((url) => !url.includes("/fonts/"))).toEqual([]);
});

test("SQLite loads only for a query, and is asked for again after a failure", async ({ app, context, requests }) => {
  const parts = () => requests.flatMap((url) => url.match(/kindling-(\w+)-\w+\.wasm/)?.[1] ?? []);
  await app.open(csv("people.csv", people()));
  await app.data.trainQuickly();
  expect(parts()).toEqual([]);

  await context.route("**/kindling-sql-*", (route) => route.fulfill({ status: 404 }));
  await app.follow("SQL");
  await app.button("Run").click();
  await expect(app.alert).toContainText("could not be loaded");
  await context.unroute("**/kindling-sql-*");
  await app.button("Run").click();
  await expect(app.table("Result")).toContainText("Oslo");
  expect(new Set(parts())).toEqual(new Set(["sql"]));
});
