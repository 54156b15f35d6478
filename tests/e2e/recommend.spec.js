import { csv, parse } from "./data.js";
import { expect, test } from "./fixtures.js";

test("the sample recommends books by name, with reasons", async ({ app }) => {
  await app.sample("Recommend");
  await expect(app.heading).toHaveText(/For \d+% of users, the top ten has/);
  await expect(app.table("Top ten")).toContainText("Popularity");
  await expect(app.table("Rating errors")).toContainText("Known users and items");

  for (const book of ["The Hound of the Baskervilles", "The Big Sleep"]) await app.button(`Remove ${book}`).click();
  await app.task.pick("Your ratings", "Persuasion");
  await app.task.pick("Your ratings", "Emma");
  await app.task.pick("Your ratings", "Jane Eyre");
  await expect(app.task.tryIt).toContainText(/Because you liked “(Persuasion|Emma|Jane Eyre)”/);
  await expect(app.task.tryIt).toContainText("Pride and Prejudice");
  await expect(app.task.tryIt).toContainText("Wives and Daughters");

  await app.task.tab("Top items");
  await app.task.pick("User", "Reader 321");
  await expect(app.table("Recommended")).toContainText("Because they liked");
  await expect(app.task.grid).toContainText("item_name");
  await app.task.tab("Similar items");
  await expect(app.card("Like one item")).toContainText(/By taste.*By shared users.*By description/);
});

test("one's own purchases give lists, once a wrong column is put right", async ({ app }) => {
  const rows = Array.from({ length: 60 * 30 }, (_, at) => [Math.floor(at / 30), at % 30])
    .filter(([customer, product]) => customer % 2 === product % 2 && (customer + 3 * product) % 7 < 2)
    .map(([customer, product]) => ({ customer: `c${customer}`, product: `p${product}`, shop: "Oslo" }));
  await app.task.open(csv("purchases.csv", rows), "Recommend");
  await app.select("Rating").selectOption("shop");
  await expect(app.task.panel).toContainText("“shop” does not hold numbers");
  await app.select("Rating").selectOption({ label: "None" });
  await app.data.train();

  const lists = parse(await app.task.csv("Top items"));
  expect(lists).toHaveLength(600);
  const has = ({ user, item }) => rows.some(({ customer, product }) => customer === user && product === item);
  expect(lists.filter(has)).toEqual([]);
});
