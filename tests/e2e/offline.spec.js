import { csv, people } from "./data.js";
import { expect, test } from "./hosted.js";
import { App } from "./pages/app.js";

test.use({ serviceWorkers: "allow" });

const LARGE = "x".repeat(300_000);
const buildOf = (page) => page.locator("html").getAttribute("data-build");

/** A file as the page would get it, or null. */
const fetched = (page, path) =>
  page.evaluate(async (path) => {
    const response = await fetch(`${path}?${document.documentElement.dataset.build}`).catch(() => null);
    return response && (await response.text());
  }, path);

async function install(app) {
  await app.start();
  await expect.poll(() => app.page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
}

/** Gives a build in which each kind of file says which build it is of. */
function publish(host, version) {
  for (const script of ["kindling-figures.js", "kindling-worker.js"]) {
    host.write(
      script,
      `${host.read(script)}\nglobalThis.versions = { ...globalThis.versions, "${script}": ${version} };`,
    );
  }
  for (const name of ["used.bin", "unused.bin"]) host.write(name, `${LARGE}${version}`);
  return host.publish();
}

async function trainAndTellVersions(app) {
  await app.open(csv(`people ${Math.random()}.csv`, people()));
  await app.data.trainQuickly();
  await expect(app.card("ROC").getByRole("img")).toBeVisible();
  await app.saved();
  const told = await Promise.all([app.page, ...app.page.workers()].map((scope) => scope.evaluate(() => self.versions)));
  return [...new Set(told.flatMap(Object.values))];
}

test("after one visit it trains with the network off, and can be installed", async ({ app, page, context, host }) => {
  for (const name of ["used.bin", "unused.bin"]) host.write(name, LARGE);
  host.publish();
  await install(app);
  const { errors, data } = await (await context.newCDPSession(page)).send("Page.getAppManifest");
  expect(errors).toEqual([]);
  for (const { src, sizes } of JSON.parse(data).icons) {
    const size = await page.evaluate(async (src) => {
      const { width, height } = await createImageBitmap(await (await fetch(src)).blob());
      return `${width}x${height}`;
    }, src);
    expect(size).toBe(sizes);
  }
  expect(await fetched(page, "used.bin")).toBe(LARGE);
  const stored = async () => (await (await caches.open((await caches.keys())[0])).keys()).map(({ url }) => url).join();
  await expect.poll(() => page.evaluate(stored)).toContain("/used.bin");

  host.close();
  await context.setOffline(true);
  const later = new App(await context.newPage(), host.url);
  await page.close();
  await later.open(csv("people.csv", people()));
  await later.data.trainQuickly();
  await expect(later.card("ROC").getByRole("img")).toBeVisible();
  await later.result.field("pay").fill("8800");
  await expect(later.result.prediction).toHaveText(/^high/);
  await later.page.goto(`${host.url}index.html#/open?sample=predict-a-class`);
  await expect(later.data.target).toHaveValue("Species");
  expect([await fetched(later.page, "used.bin"), await fetched(later.page, "unused.bin")]).toEqual([LARGE, null]);
});

test("an open tab keeps to its build until the person takes the update", async ({ app, page, context, host }) => {
  const first = publish(host, 1);
  await install(app);
  expect(await fetched(page, "used.bin")).toBe(`${LARGE}1`);

  const second = publish(host, 2);
  expect(await fetched(page, "unused.bin")).toBeNull();
  await expect(page.getByText("A new version of Kindling is ready")).toBeVisible();
  await app.button("Later").click();
  expect(await trainAndTellVersions(app)).toEqual([1]);
  expect(await fetched(page, "used.bin")).toBe(`${LARGE}1`);

  const other = new App(await context.newPage(), host.url);
  await other.start();
  expect(await buildOf(other.page)).toBe(first);
  await other.button("Reload").click();
  await expect(other.page.getByText("Close Kindling's other tabs first")).toBeVisible();
  await page.close();
  // The browser forgets a closed tab a moment later.
  const countTabs = async () => (await self.clients.matchAll({ includeUncontrolled: true })).length;
  await expect.poll(() => context.serviceWorkers().at(-1).evaluate(countTabs)).toBe(1);
  // A request that meets the old service worker as it stops must not hold the update back.
  await other.page.evaluate(() => void setInterval(() => fetch("icon.svg").catch(() => {}), 3));
  await other.button("Reload").click();
  await expect(other.page.locator("html")).toHaveAttribute("data-build", second);
  await expect(other.projects).toHaveCount(1);
  expect(await trainAndTellVersions(other)).toEqual([2]);
  for (const name of ["used.bin", "unused.bin"]) expect(await fetched(other.page, name)).toBe(`${LARGE}2`);
});

test("an installed site notices the host's new sample", async ({ app, page, host }) => {
  host.publish();
  await install(app);
  host.addSamples({ title: "Week 1", recipe: { task: "cluster", data: "penguins.csv" } });
  await page.reload();
  await expect(app.button("Week 1")).toBeVisible();
});

test.describe("without a service worker", () => {
  test.use({ serviceWorkers: "block" });

  test("the engine refuses a page of an older build", async ({ app, page, host }) => {
    publish(host, 1);
    await app.start();
    publish(host, 2);
    await app.pick(csv("people.csv", people()));
    await expect(app.alert).toContainText("Kindling has been updated. Reload the page.");
    await page.reload();
    await app.open(csv("people.csv", people()));
  });
});
