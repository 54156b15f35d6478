import { csv, parse, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("the sample's odd rows have reasons, a threshold to keep, and a check against the labels", async ({ app }) => {
  await app.sample("Find odd rows");
  await expect(app.heading).toHaveText("50 of 5,000 rows are odd");
  await expect(app.card("The oddest rows")).toContainText(/km_from_home is high: [\d,]+ \(usually/);

  await expect(app.task.answer).toHaveText("Usual");
  await app.task.tryIt.getByLabel("amount").fill("4000");
  await app.task.tryIt.getByLabel("km_from_home").fill("9000");
  await expect(app.task.answer).toHaveText("Odd");

  const slider = app.page.getByRole("slider", { name: "Threshold" });
  await slider.press("Home");
  await expect(app.page.getByText("5,000 of 5,000 rows are odd")).toBeVisible();
  await app.button("Keep this threshold").click();
  await expect(app.heading).toHaveText("5,000 of 5,000 rows are odd");

  await app.task.tab("Known labels");
  await expect(app.card("ROC curve").getByRole("img")).toBeVisible();
});

test("an own table's rows are scored, once a message has named the setting to change", async ({ app }) => {
  const rows = [{ age: 400, pay: 900_000, city: "Oslo", label: "high" }, ...people()];
  await app.task.open(csv("people.csv", rows), "Find odd rows");
  await app.select("Known labels").selectOption("pay");
  await expect(app.task.panel).toContainText("“pay” must have from 2 to 50 different values");
  await app.select("Known labels").selectOption("label");
  await app.data.train();
  await expect(app.card("The oddest rows").getByRole("row").nth(1)).toContainText("pay is high: 900,000");
  const scores = parse(await app.task.csv("Scores"));
  expect([scores.length, scores[0].verdict]).toEqual([301, "odd"]);
});
