// What the page does for any task, tried on Find groups.

import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

async function findGroups(app, rows = people()) {
  await app.task.open(csv("people.csv", rows), "Find groups");
  await app.data.type("Groups", "2");
  await app.data.train();
}

test("a task and its settings last through a reload, and prediction comes back", async ({ app, page }) => {
  await app.task.open(csv("people.csv", people()), "Find groups");
  await expect(app.data.target).toBeHidden();
  await app.follow("Setup");
  await expect(app.select("Covariance")).toBeHidden();
  await app.select("Method").selectOption({ label: "Gaussian mixture" });
  await app.saved();
  await page.reload();
  await expect(app.select("Covariance")).toBeVisible();
  await page.getByRole("radio", { name: /^Predict a column/ }).check();
  await expect(app.data.target).toBeVisible();
  await expect(app.button("Train")).toBeEnabled();
});

test("a table that is made for a task starts with that task, and any other with prediction", async ({ app, page }) => {
  const chosen = (title) => page.getByRole("radio", { name: new RegExp(`^${title}`), checked: true });
  const sales = Array.from({ length: 40 }, (_, at) => ({ year: 1980 + at, sales: 100 + ((at * 7) % 13) }));
  await app.start();
  await app.pick(csv("sales.csv", sales));
  await expect(chosen("Forecast")).toBeVisible();
  await page.getByRole("radio", { name: /^Predict a column/ }).check();
  await expect(app.data.target).toHaveValue("sales");
  await app.pick(csv("people.csv", people()));
  await expect(app.heading).toHaveText("people.csv");
  await expect(chosen("Predict a column")).toBeVisible();
});

test("a saved model opens alone, with the tools that need no table", async ({ app }) => {
  await findGroups(app);
  const [answer, model] = [await app.task.answer.textContent(), await app.result.export("Model")];
  await app.home();
  await app.pick(model);
  await expect(app.heading).toHaveText("A saved model: Find groups");
  await expect(app.task.answer).toHaveText(answer);
  expect(await app.result.predictions(csv("new.csv", people(5)))).toContain("Group ");
});

test("a map shows the row under the pointer as text", async ({ app, page }) => {
  const marked = "<img src=x id=injected>";
  await findGroups(
    app,
    Array.from({ length: 40 }, (_, at) => ({ x: at % 2, y: at % 2, [marked]: at % 2 ? marked : "b" })),
  );
  const canvas = page.locator(".map canvas").first();
  const { width, height } = await canvas.boundingBox();
  await expect(async () => {
    for (const share of [0.037, 0.963]) {
      for (const up of [0.5, 0.037, 0.963]) {
        await page.mouse.move(...(await canvas.boundingBox().then(({ x, y }) => [x + width * share, y + height * up])));
        await page.waitForTimeout(300);
        if (await page.locator(".map .tip").isVisible()) return;
      }
    }
    throw new Error("no point was found");
  }).toPass({ timeout: 20_000 });
  await expect(page.locator(".map .tip")).toContainText(marked);
  await expect(page.locator("#injected")).toHaveCount(0);
});
