import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { csv, parse, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("a sample is classified in one click, and no request leaves the site", async ({ app, requests, site }) => {
  await app.sample("Predict a class");
  await expect(app.heading).toHaveText(/right for (9[5-9]|100) of 100/);
  for (const model of ["Baseline", "Logistic regression", "Boosted trees"]) {
    await expect(app.result.leaderboard).toContainText(model);
  }
  await expect(app.card("What matters most")).toContainText("Beak Length (mm)");
  await expect(app.card("ROC").getByRole("img")).toBeVisible();
  await app.follow("Scores");
  await expect(app.table(/Confusion/i)).toContainText("Gentoo");
  for (const metric of ["Accuracy", "AUC", "Log loss", "Precision", "Recall", "F1"]) {
    await expect(app.page.getByRole("term").filter({ hasText: metric }).first()).toBeVisible();
  }

  expect(requests.some((url) => url.includes("kindling-worker_bg.wasm"))).toBe(true);
  expect(requests.filter((url) => !url.startsWith(site) && !url.startsWith("data:"))).toEqual([]);
});

test("a sample's number is predicted", async ({ app }) => {
  await app.sample("Predict a number");
  await expect(app.result.leaderboard).toContainText("Linear regression");
  await expect(app.card(/Predicted against actual/i).getByRole("img")).toBeVisible();
  const warmth = async () => Number(await app.result.prediction.innerText());
  await app.result.field("temp_min").fill("-2");
  await expect.poll(warmth).toBeLessThan(14);
  await app.result.field("temp_min").fill("17");
  await expect.poll(warmth).toBeGreaterThan(14);
  await app.follow("Scores");
  for (const metric of [/^MSE/, /^RMSE/, /^MAE/, /^R²/]) {
    await expect(app.page.getByRole("term").filter({ hasText: metric })).toBeVisible();
  }
});

test("one's own file goes from the grid to a model that is used again later", async ({ app, page }) => {
  const rows = people().map((row, place) => ({ member: `M-${1000 + place}`, ...row, age: place < 7 ? "" : row.age }));
  await app.open(csv("people.csv", rows));
  await expect(app.data.header("age")).toContainText(/Number.*7 missing/);
  await expect(app.data.target).toHaveValue("label");
  await expect(page.getByRole("radio", { name: "Predict a class" })).toBeChecked();
  await expect(page.getByText("“member” is left out")).toBeVisible();
  await app.data.untick("city");
  await app.data.trainQuickly();

  await expect(app.result.warnings.filter({ hasText: "member" })).toBeVisible();
  await expect(app.result.field("city")).toHaveCount(0);
  await app.result.field("pay").fill("8800");
  await expect(app.result.prediction).toHaveText(/^high/);
  await expect(app.result.tryIt.getByRole("listitem").first()).toContainText("pay is");

  const others = people(80, 2);
  const scored = parse(await app.result.predictions(csv("others.csv", others)));
  expect(scored.map((row) => Number(row.pay))).toEqual(others.map((row) => row.pay));
  const right = scored.filter((row) => row.prediction === row.label).length;
  expect(right).toBeGreaterThan(60);
  await expect(
    page
      .getByRole("definition")
      .filter({ hasText: `${((right / 80) * 100).toFixed(1)}%` })
      .first(),
  ).toBeVisible();

  const model = await app.result.export("Model");
  await app.home();
  await app.pick(model);
  await expect(app.heading).toHaveText("This model predicts “label”");
  await app.result.field("pay").fill("1100");
  await expect(app.result.prediction).toHaveText(/^low/);
  expect(parse(await app.result.predictions(csv("others.csv", others)))).toEqual(scored);
});

test("the task follows the target, and can be changed", async ({ app, page }) => {
  await app.open(
    csv(
      "stars.csv",
      people().map(({ pay, city }) => ({ pay, city, stars: Math.ceil(pay / 3000) })),
    ),
  );
  const asNumber = page.getByRole("radio", { name: "Predict a number" });
  await app.data.target.selectOption("pay");
  await expect(asNumber).toBeChecked();
  await app.data.target.selectOption("city");
  await expect(asNumber).toBeDisabled();
  await app.data.target.selectOption("stars");
  await expect(app.button("Train")).toBeEnabled();
  await asNumber.check();
  await app.data.trainQuickly();
  await expect(app.result.leaderboard).toContainText("RMSE");
});

for (const way of ["drop", "paste"]) {
  test(`a table arrives by ${way}`, async ({ app, page }) => {
    await app.start();
    await page.evaluate((way) => {
      const [data, text] = [new DataTransfer(), "city\tpay\nOslo\t10\nRome\t20\n"];
      if (way === "drop") data.items.add(new File([text], "two.tsv"));
      else data.setData("text/plain", text);
      const init = { bubbles: true, dataTransfer: data, clipboardData: data };
      document.body.dispatchEvent(way === "drop" ? new DragEvent(way, init) : new ClipboardEvent(way, init));
    }, way);
    await expect(app.data.row(1)).toHaveText(["Rome", "20"]);
  });
}

test("the page and the command predict the same, within 1e-9", async ({ app }, { outputDir }) => {
  const [training, others] = [csv("people.csv", people(600)), csv("others.csv", people(200, 2))];
  await app.open(training);
  for (const model of ["Boosted trees", "Logistic regression", "Neural net", "Stack"])
    await app.data.add("model", model);
  await app.data.train();
  const [recipe, report] = [await app.result.export("Recipe"), await app.result.report()];
  const inPage = parse(await app.result.predictions(others));

  mkdirSync(outputDir, { recursive: true });
  for (const { name, buffer } of [training, others, recipe]) writeFileSync(`${outputDir}/${name}`, buffer);
  const kindling = (...args) =>
    execFileSync(process.env.KINDLING ?? "target/release/kindling", args, { encoding: "utf8", stdio: "pipe" });
  kindling("run", `${outputDir}/${recipe.name}`, "--out", outputDir);
  const inCommand = parse(kindling("predict", `${outputDir}/model.kindling`, `${outputDir}/others.csv`));

  expect(inCommand.map((row) => row.prediction)).toEqual(inPage.map((row) => row.prediction));
  const gaps = inCommand.map((row, place) => Math.abs(row.probability_high - inPage[place].probability_high));
  expect(Math.max(...gaps)).toBeLessThan(1e-9);
  // The leaderboard holds the scores of the models that did not win, too.
  const { sections } = JSON.parse(readFileSync(`${outputDir}/report.json`, "utf8"));
  expect(sections[0].blocks[0]).toEqual(report.sections[0].blocks[0]);
});

test("Back and Forward move between the views", async ({ app, page }) => {
  await app.open(csv("people.csv", people()));
  await app.follow("Columns");
  await app.follow("SQL");
  await page.goBack();
  await expect(app.select("Column")).toBeVisible();
  await page.goBack();
  await expect(app.data.grid).toBeVisible();
  await page.goBack();
  await expect(app.projects).toHaveCount(1);
  await page.goForward();
  await expect(app.data.grid).toBeVisible();
});
