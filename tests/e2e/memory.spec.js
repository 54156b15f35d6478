// In a browser that gives each worker little memory, so that it really runs out.

import { LAUNCH } from "../../scripts/site/chromium.js";
import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

const WASM_PAGES = 1500;
test.use({ launchOptions: { ...LAUNCH, args: [...LAUNCH.args, `--js-flags=--wasm-max-mem-pages=${WASM_PAGES}`] } });

test("a model that does not fit gives a message, frees its workers, and a smaller one trains", async ({
  app,
  page,
}) => {
  await app.pretendCores(1);
  await app.open(csv("people.csv", people()));
  await app.data.add("model", "Neural net");
  await app.card("Models").getByText("Neural net", { exact: true }).first().click();
  await app.data.type("Layers", "4000, 4000");
  await app.button("Train").click();
  await expect(app.alert).toContainText("ran out of memory");
  await expect.poll(() => page.workers().length).toBe(1);

  await app.button("Change settings").click();
  await app.data.add("model", "Naive Bayes");
  await app.button("Remove Neural net").click();
  await app.data.train();
});

test("a file that does not fit is named, and the table and the model on screen go on working", async ({
  app,
  page,
}) => {
  await app.open(csv("people.csv", people()));
  await app.data.trainQuickly();
  await page.evaluate(() => {
    const megabyte = new Blob([Array.from({ length: 1000 }, (_, row) => `${row},${"word ".repeat(200)}\n`).join("")]);
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["number,text\n", ...Array(150).fill(megabyte)], "large.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { bubbles: true, dataTransfer }));
  });
  await expect(app.alert).toContainText(/large\.csv.*ran out of memory/);
  await app.button("Dismiss").click();
  await app.result.field("pay").fill("8800");
  await expect(app.result.prediction).toHaveText(/^high/);
  await app.result.field("pay").fill("1100");
  await expect(app.result.prediction).toHaveText(/^low/);
  await app.follow("people.csv");
  await expect(app.data.row(0)).toContainText([String(people()[0].pay)]);
});
