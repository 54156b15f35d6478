import { file, parse } from "./data.js";
import { expect, test } from "./fixtures.js";

test("the sample of baskets says what to offer, and its rules can be filtered", async ({ app }) => {
  await app.sample("Bought together");
  await expect(app.card("What goes with what")).toBeVisible();
  await app.task.tryIt.getByRole("button", { name: /^Remove/ }).click();
  await app.task.pick("In the basket", "Gin");
  await expect(app.task.answer).toHaveText("Offer Tonic");

  await app.task.tab("Rules");
  await app.data.filter("then", "is", "Salsa");
  await expect(app.data.row(0, app.task.grid).nth(1)).toHaveText("Salsa");
  expect(parse(await app.result.predictions(file("new.txt", "Nappies\nGin,Limes\n")))).toMatchObject([
    { prediction: "Baby wipes" },
    { prediction: "Tonic" },
  ]);
});

test("a file of baskets is suggested, and too many results are cut with a remedy", async ({ app }) => {
  const basket = (size) => Array.from({ length: size }, (_, item) => item + 1).join(" ");
  await app.start();
  await app.pick(file("baskets.dat", [9, 3, 12, 5, 4, 6].map(basket).join("\n")));
  await expect(app.task.panel).toContainText("Find what is bought together");
  await app.follow("Setup");
  await app.data.type("Minimum support", "0.1");
  await app.data.type("Most results", "100");
  await app.data.train();
  await expect(app.result.warnings).toContainText("With a minimum support of 0.67 or more, all of them would fit.");
  await app.button("Use a support of 0.67").click();
  await expect(app.result.warnings).toHaveCount(0);
});

test("the sample of clicks says what comes next, and lists paths by length", async ({ app, page }) => {
  await app.sample("Click paths");
  await expect(app.card("The commonest paths")).toBeVisible();
  await app.task.pick("Path", "Orders");
  await expect(app.task.answer).toHaveText("Next: Returns");
  await app.task.tab("Paths");
  await expect(page.getByText(/^\d+ frequent paths of 3 items/)).toBeVisible();
  expect(await app.task.csv("Paths")).toContain("Cart → Checkout → Thank you");
});
