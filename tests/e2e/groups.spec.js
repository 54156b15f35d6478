import { csv, file, parse, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("the sample's groups are described, watched and named", async ({ app, page }) => {
  await app.sample("Find groups");
  await expect(app.heading).toHaveText("The 1,500 rows fall into 4 groups");
  await expect(app.table("The groups")).toContainText("income well above average");
  await expect(app.card("Map of the groups").locator("canvas")).toBeVisible();
  await app.result.field("income").fill("150000");
  await expect(app.task.answer).toHaveText("Group 4");

  await app.task.tab("Step by step");
  await page.getByRole("slider", { name: "Step" }).press("ArrowRight");
  await expect(page.getByText("Iteration 1", { exact: true })).toBeVisible();

  await app.task.tab("Names");
  await page.getByRole("textbox", { name: "Group 1" }).fill("Young and online");
  await app.button("Use these names").click();
  await expect(app.card("Sizes")).toContainText("Young and online");
  const rows = parse(await app.task.csv("Rows"));
  expect(rows.filter((row) => row.cluster === "Young and online").length).toBeGreaterThan(450);
});

test("more groups than different rows is refused with the cause", async ({ app }) => {
  await app.task.open(file("few.csv", "a,b\n1,2\n3,4\n1,2\n3,4\n"), "Find groups");
  await app.data.type("Groups", "3");
  await app.button("Train").click();
  await expect(app.page.getByText(/only 2 different rows/)).toBeVisible();
});

test("the sample's digits are mapped and rebuilt", async ({ app, page }) => {
  await app.sample("See the shape");
  await expect(app.heading).toHaveText(/^50 components keep 8\d% of the variation/);
  await expect(app.select("Colour by")).toHaveValue("digit");
  await app.task.tab("Pictures");
  await page.getByRole("slider", { name: "Components used" }).press("ArrowLeft");
  await expect(page.getByText(/^49 numbers in place of 784 pixels/)).toBeVisible();
});

test("100,000 rows make a map that shows a row on hover, and their components join the table", async ({
  app,
  page,
}) => {
  await app.task.open(csv("many.csv", people(100_000)), "See the shape");
  await app.data.train();
  await app.select("Colour by").selectOption("pay");
  const map = app.card("Map of the rows");
  await expect(map.locator(".legend")).toContainText("pay");
  await map.locator("canvas").hover();
  await expect(map.locator(".tip")).toContainText(/Row [\d,]+pay: /);
  await app.task.tab("Rows");
  await app.button("Add to the table as columns").click();
  await expect(page.getByRole("columnheader", { name: /component_1/ })).toBeVisible();
  await expect(page.getByRole("columnheader", { name: /pay/ })).toBeVisible();
});
