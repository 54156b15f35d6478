import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";
import { kill, watchMemory } from "./workers.js";

/** A run that lasts until it is stopped. */
async function startLongRun(app) {
  await app.open(csv("people.csv", people(60_000)));
  await app.data.add("model", "Boosted trees");
  await app.card("Models").getByText("Boosted trees", { exact: true }).first().click();
  await app.data.type("Trees", "20000");
  await app.button("Train").click();
  await expect(app.card("Learning curve")).toContainText("Lower is better");
}

test("progress rises, Stop ends the workers, and training can start again", async ({ app, page }) => {
  await app.pretendCores(1);
  const megabytes = await watchMemory(page);
  await startLongRun(app);
  await expect(app.card("Learning curve").getByRole("img")).toBeVisible();
  const progress = async () => Number(await page.getByRole("progressbar").getAttribute("aria-valuenow"));
  await expect.poll(progress).toBeGreaterThan(await progress());
  expect(page.workers()).toHaveLength(2);

  await app.button("Stop").click();
  await expect(app.heading).toHaveText("Training was stopped");
  await expect.poll(() => page.workers().length).toBe(1);

  const afterFirstStop = await megabytes();
  for (let again = 0; again < 20; again++) {
    await app.button("Train").click();
    await app.button("Stop").click();
  }
  await app.button("Train").click();
  await expect(app.card("Learning curve")).toContainText("Lower is better");
  await app.button("Stop").click();
  await expect.poll(() => page.workers().length).toBe(1);
  expect(await megabytes()).toBeLessThan(afterFirstStop * 1.5);
  await app.button("Change settings").click();
  await app.follow("Setup");
  await app.button("Remove Boosted trees").click();
  await app.data.add("model", "Logistic regression");
  await app.data.train();
  await expect(app.heading).toHaveText(/right for \d+ of 100/);
});

test("Stop keeps the best model so far, which scores rows", async ({ app }) => {
  await app.open(csv("people.csv", people(20_000)));
  await app.data.add("model", "Logistic regression");
  await app.data.add("model", "Boosted trees");
  await app.card("Models").getByText("Boosted trees", { exact: true }).first().click();
  await app.data.type("Trees", "20000");
  await app.button("Train").click();
  await expect(app.table("Leaderboard")).toContainText("Logistic regression");
  await app.button("Stop").dblclick();
  await expect(app.heading).toHaveText(/right for \d+ of 100/);
  await expect(app.page.getByText("It was stopped early.")).toBeVisible();
  await expect(app.page.getByText("The saved model learnt from 16,000 of the 20,000 rows.")).toBeVisible();
  await expect(app.table("Leaderboard")).not.toContainText("Boosted trees");
  await expect(app.result.tryIt).toContainText(/\d+%/);
});

test("the result is the same for any number of workers, and when one dies in mid-job", async ({ app, page }) => {
  const table = csv("people.csv", people(2000));
  await app.pretendCores(1);
  await app.open(table);
  await app.data.trainQuickly();
  const alone = await app.result.report();

  await page.evaluate(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 }));
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.jobs = 0;
    Worker.prototype.postMessage = function (message) {
      post.call(this, message);
      if (!message.request?.Work || ++window.jobs !== 4) return;
      this.terminate();
      setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message: "killed by a test" })));
    };
  });
  await app.button("Change and retrain").click();
  await app.data.train();
  expect(await page.evaluate(() => window.jobs)).toBeGreaterThan(4);
  expect(await app.result.report()).toEqual(alone);
});

test("when the worker with the plan dies in mid-run, the run says so, and what was saved stays", async ({
  app,
  page,
}) => {
  await app.open(csv("people.csv", people()));
  await app.data.trainQuickly();
  const verdict = await app.heading.innerText();
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (!message.request?.Accept) return post.call(this, message);
      Worker.prototype.postMessage = post;
      setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message: "killed by a test" })));
    };
  });
  await app.button("Change and retrain").click();
  await app.button("Train").click();
  await expect(app.alert).toContainText(/was replaced|was restarted/);
  await app.data.train();
  await app.saved();
  await page.reload();
  await app.follow("Predict label");
  await expect(app.heading).toHaveText(verdict);
});

test("when the worker with the tables dies, a new one reads them again", async ({ app, page }) => {
  const rows = people();
  await app.open(csv("people.csv", rows));
  await kill(page.workers()[0]);
  await expect.poll(() => page.workers().length).toBe(0);
  await app.data.header("pay").getByRole("button").click();
  await expect(app.data.row(0).nth(1)).toHaveText(String(Math.min(...rows.map((row) => row.pay))));
  await app.data.trainQuickly();
});

test("an engine that cannot be loaded is named, and tried again", async ({ app, context }) => {
  await context.route("**/kindling-worker_bg.wasm*", (route) => route.fulfill({ status: 404 }));
  await app.start();
  await app.pick(csv("people.csv", people()));
  await expect(app.alert).toContainText("could not be loaded");
  await context.unroute("**/kindling-worker_bg.wasm*");
  await app.open(csv("people.csv", people()));
});
