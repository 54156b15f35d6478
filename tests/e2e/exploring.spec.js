import { csv, file, parse, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("the grid reaches, sorts and filters a million rows with a screenful in the page", async ({ app, page }) => {
  const lines = Array.from({ length: 1_000_000 }, (_, n) => `${n * 3},${n % 7 ? "odd" : "even"}\n`);
  await app.open(file("million.csv", `n,kind\n${lines.join("")}`));
  const scroller = page.getByRole("region", { name: "Rows" });
  await scroller.press("End");
  await expect(app.data.grid.getByRole("cell", { name: /^2,?999,?997$/ })).toBeInViewport();
  expect(await app.data.grid.getByRole("row").count()).toBeLessThan(40);

  const sort = app.data.header("n").getByRole("button");
  await sort.click();
  await sort.click();
  await expect(app.data.row(0)).toHaveText([/^2,?999,?997$/, "even"]);
  await app.data.filter("kind", "is", "odd");
  await expect(page.getByText("857,142 of 1,000,000 rows")).toBeVisible();
  await expect(app.data.row(0)).toHaveText([/^2,?999,?994$/, "odd"]);
  await app.button("Remove the filter kind is odd").click();
  await expect(app.data.row(0).last()).toHaveText("even");
});

test("a wide table draws only the columns on screen", async ({ app, page }) => {
  const row = (n) => Object.fromEntries(Array.from({ length: 3000 }, (_, column) => [`c${column}`, n * column]));
  await app.open(csv("wide.csv", [row(1), row(2), row(3)]));
  await page.getByRole("region", { name: "Rows" }).evaluate((grid) => grid.scrollTo(grid.scrollWidth, 0));
  await expect(app.data.row(1).last()).toHaveText(/^5,?998$/);
  expect(await app.data.grid.getByRole("columnheader").count()).toBeLessThan(16);
});

test("columns have statistics, and pairs the figure that suits them", async ({ app, page }) => {
  const rows = [1, 2, 3, 4, 10].map((x) => ({
    x,
    cube: x ** 3,
    size: x > 2 ? "large" : "small",
    side: x % 2 ? "left" : "right",
  }));
  await app.open(csv("five.csv", [...rows, ...rows]));
  await app.follow("Columns");
  const stat = (name) =>
    page
      .locator(".stats > div")
      .filter({ has: page.getByRole("term").getByText(name, { exact: true }) })
      .locator(".figure");
  await expect(stat("Mean")).toHaveText("4");
  await expect(stat("Distinct")).toHaveText("5");
  await expect(page.locator(".chart svg")).toBeVisible();

  await app.follow("Relations");
  const matrices = page.locator(".drawn").getByRole("table");
  const correlation = matrices.last().getByRole("row").nth(1).getByRole("cell");
  await expect(correlation).toHaveText(["1.00", "0.96"]);
  await app.select("Correlation").selectOption("spearman");
  await expect(correlation).toHaveText(["1.00", "1.00"]);
  await app.select("Compare").selectOption("size");
  await app.select("With").selectOption("side");
  await expect(matrices.first()).toContainText(/large.*left|left.*large/);
});

test("SQL joins tables, and its result is charted, downloaded and kept to train on", async ({ app, page }) => {
  const rows = people();
  await app.open(csv("people.csv", rows));
  await app.open(file("my cities.csv", "city,country\nOslo,Norway\nRome,Italy\n"));
  await app.follow("SQL");
  const run = async (sql) => {
    await page.getByLabel("Query").fill(sql);
    await app.button("Run").click();
  };
  await run("select pya from people");
  await expect(app.alert).toContainText("pay");

  await run(
    `select country, count(*) as n from people join "my cities" using (city) where country regexp '^N' group by 1`,
  );
  const inOslo = String(rows.filter((row) => row.city === "Oslo").length);
  await expect(app.data.row(0, app.table("Result"))).toHaveText(["Norway", inOslo]);
  await app.button("Chart").click();
  await expect(page.locator("section.block")).toContainText("n");
  const { buffer } = await app.download(() => app.button("Download CSV").click());
  expect(parse(buffer.toString())).toEqual([{ country: "Norway", n: inOslo }]);

  await run(`select pay, country, label from people join "my cities" using (city)`);
  await expect(page.getByText("300 rows, 3 columns")).toBeVisible();
  await app.button("Keep as a table").click();
  await app.dialog.getByLabel("Name").fill("joined");
  await app.button("Save").click();
  await expect(app.heading).toHaveText("joined.csv");
  await app.data.trainQuickly();
  await expect(app.result.field("country")).toBeVisible();
});

test("SQL knows truth values, letter case and dates, and says how to write a doubtful date", async ({ app, page }) => {
  const orders = [
    "city,paid,ordered,shipped",
    "Örebro,yes,2024-01-03,2024-01-13",
    "Örebro,no,2024-01-30,2024-02-03",
    "Bath,yes,2024-01-04,2024-01-06",
    "Örebro,yes,2024-02-01,2024-02-09",
  ];
  await app.open(file("orders.csv", `${orders.join("\n")}\n`));
  await app.follow("SQL");
  const run = async (last) => {
    const sql = `select sum(paid), sum(shipped - ordered) from orders where city like 'ör%' and ordered <= '${last}'`;
    await page.getByLabel("Query").fill(sql);
    await app.button("Run").click();
  };
  await run("31 Jan 2024");
  await expect(app.data.row(0, app.table("Result"))).toHaveText(["1", "14"]);
  await run("01/02/2024");
  await expect(app.alert).toContainText("'2024-02-01' or '2024-01-02'");
});

test("an endless query can be stopped", async ({ app, page }) => {
  await app.open(csv("people.csv", people()));
  await app.follow("SQL");
  await page
    .getByLabel("Query")
    .fill("with recursive n(i) as (select 1 union all select i + 1 from n) select count(*) from n");
  await app.button("Run").click();
  await expect.poll(() => page.workers().length).toBe(2);
  await app.button("Stop").click();
  await expect(page.getByText("The query was stopped.")).toBeVisible();
  await page.getByLabel("Query").fill("select count(*) from people");
  await page.getByLabel("Query").press("Control+Enter");
  await expect(app.data.row(0, app.table("Result"))).toHaveText(["300"]);
});
