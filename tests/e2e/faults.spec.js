import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";
import { stallAt, watchMemory } from "./workers.js";

test("a file that is dropped while another is being read is opened too", async ({ app, page }) => {
  let letEngineLoad;
  const held = new Promise((resolve) => {
    letEngineLoad = resolve;
  });
  await page.route("**/kindling-worker_bg.wasm*", (route) => held.then(() => route.continue()));
  await app.start();
  for (const name of ["first.csv", "second.csv"]) {
    await page.evaluate(
      ([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, csv(name, people()).buffer.toString()],
    );
  }
  letEngineLoad();
  await expect(app.heading).toHaveText("second.csv");
  await app.follow("first.csv");
  await app.data.trainQuickly();
});

test("cancelling a file that is being read spares the one that waits behind it", async ({ app, page }) => {
  await app.open(csv("people.csv", people()));
  await stallAt(page, '{"Files":{"files":[{"name":"endless.csv"');
  await app.pick(csv("endless.csv", people()));
  await expect(page.getByText("Reading “endless.csv”")).toBeVisible();
  await app.pick(csv("second.csv", people(20)));
  await app.button("Cancel").click();
  await expect(app.heading).toHaveText("second.csv");
  await expect(app.alert).toHaveCount(0);
  await expect(page.getByRole("link", { name: "endless.csv" })).toHaveCount(0);
  await app.follow("people.csv");
  await expect(app.data.row(0)).toContainText([String(people()[0].pay)]);
});

test("a report that takes long holds nothing else up, and can be cancelled", async ({ app, page }) => {
  await app.pretendCores(1);
  await app.open(csv("people.csv", people()));
  await app.data.trainQuickly();
  await stallAt(page, '{"Report":');
  await app.choose("Export", "Printable report");
  await expect(page.getByText("Making “Predict label report.html”")).toBeVisible();
  expect((await app.result.export("Spark script")).name).toBe("Predict label.py");
  await app.follow("people.csv");
  await expect(app.data.row(0)).toContainText([String(people()[0].pay)]);
  expect(page.workers()).toHaveLength(3);

  await app.button("Cancel").click();
  await expect.poll(() => page.workers().length).toBe(2);
  await expect(page.getByText("Making")).toHaveCount(0);
  await expect(app.alert).toHaveCount(0);
});

test("memory returns after a large query, and when its project is deleted", async ({ app, page }) => {
  const megabytes = await watchMemory(page);
  await app.open(csv("people.csv", people()));
  await app.follow("SQL");
  await page.getByLabel("Query").fill("select hex(zeroblob(600000)) || rowid as long from people");
  await app.button("Run").click();
  await expect(page.getByRole("heading", { name: "300 rows, 1 column" })).toBeVisible();
  // The worker that made the result has gone, and the one that shows it is large.
  await expect.poll(() => page.workers().length).toBe(1);
  expect(await megabytes()).toBeGreaterThan(300);

  await app.choose("Project actions", "Delete project");
  await app.button("Delete").click();
  await expect.poll(megabytes).toBeLessThan(50);
});
