import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { csv, file, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("a German spreadsheet's export is read as it was meant, and one line says how", async ({ app, page }) => {
  const text = "Messwerte März\r\n\r\nTag;Größe;Ort\r\n30.03.2024;3,5;Köln\r\n;;\r\n01.04.2024;1.204,25;Zürich\r\n";
  await app.open(file("werte.csv", Buffer.from(text, "latin1")));
  await expect(app.data.row(1)).toHaveText(["2024-04-01", /^1,?204\.25$/, "Zürich"]);
  await expect(page.getByText(/^2 rows, 3 columns/)).toContainText(/Windows-1252.*semicolons.*decimal commas/i);
});

test("Change overrides the reading under a live preview, and the overrides are in the recipe", async ({
  app,
  page,
}) => {
  const rows = people().map((row, place) => ({ day: `0${1 + (place % 9)}/02/2024`, ...row }));
  await app.open(csv("people.csv", rows));
  await expect(app.result.warnings).toContainText("day");
  await app.button("Change").click();
  const preview = app.table("Preview");
  await app.select("Date order").selectOption("month_first");
  await expect(app.data.row(0, preview).first()).toHaveText("2024-01-02");
  await app.select("Date order").selectOption("day_first");
  await expect(app.data.row(0, preview).first()).toHaveText("2024-02-01");

  await page.getByLabel("Header row").fill("0");
  await expect(app.data.header("column_1", preview)).toBeVisible();
  await page.getByLabel("Header row").fill("");
  await app.dialog.getByText("Column types").click();
  for (const name of ["age", "city"]) await app.dialog.getByRole("checkbox", { name, exact: true }).check();
  await app.button("Category").click();
  await expect(app.data.header("age", preview)).toContainText("Category");
  await app.button("Apply").click();

  await expect(app.data.header("age")).toContainText("Category");
  await expect(app.result.warnings).toHaveCount(0);
  await app.data.trainQuickly();
  const recipe = JSON.parse((await app.result.export("Recipe")).buffer);
  expect(recipe.read).toEqual({ date_order: "day_first", types: { age: "category", city: "category" } });
});

test("what the reader decided is above the grid, and one click undoes or confirms it", async ({ app, page }) => {
  const rows = ["North,tea,10,2,3", "North,jam,25,6,4", "North Total,,35,8,7", "South,tea,7,2,1", "South,jam,8,3,1"];
  await app.open(file("report.csv", [",,Web,,Shop", "region,item,sales,units,sales", ...rows, ""].join("\n")));
  await expect(app.data.header("Shop sales")).toBeVisible();
  await expect(page.getByText(/^4 rows, 5 columns/)).toContainText("a header of 2 rows; 1 row of totals left out");
  await app.button("Keep the totals").click();
  await expect(page.getByText(/^5 rows, 5 columns/)).not.toContainText("totals");

  await app.open(file("fuel.csv", "brand,litres\nShell,30\nEsso,31\nTotal,35\n"));
  await expect(app.result.warnings).toContainText("kept as data");
  await app.button("It is data").click();
  await expect(app.result.warnings).toHaveCount(0);
  await expect(page.getByText(/^3 rows, 2 columns/)).toBeVisible();
});

test("a workbook's sheet can be chosen", async ({ app }) => {
  await app.open(file("shop.xlsx", readFileSync("tests/fixtures/shop.xlsx")));
  await expect(app.data.row(0)).toHaveText(["2024-03-30", "tea", "3.5"]);
  await app.button("Change").click();
  await app.select("Sheet").selectOption("Staff");
  await app.button("Apply").click();
  await expect(app.data.row(0)).toHaveText(["007", "Oslo"]);
});

test("other formats open, packed or not, each as a table of the project", async ({ app }) => {
  await app.open(file("a.jsonl.gz", gzipSync('{"city":"Oslo","at":{"x":1}}\n{"city":"Rome","at":{"x":2}}\n')));
  await expect(app.data.header("at.x")).toBeVisible();
  await app.open(file("b.libsvm", "1 1:0.5 3:2\n0 2:1.5\n"));
  await expect(app.data.row(1)).toContainText(["1.5"]);
  await app.open(file("c.parquet", readFileSync("tests/fixtures/shop.parquet")));
  await expect(app.data.row(0)).toHaveText(["2024-03-30", "tea", "3.5"]);
  await expect(app.page.getByRole("navigation", { name: "Project" }).getByRole("link")).toHaveText([
    "a.jsonl.gz",
    "b.libsvm",
    "c.parquet",
    "SQL",
    "Stream",
  ]);
});

for (const way of ["chosen", "dropped"]) {
  test(`a ${way} folder's subfolders become labels`, async ({ app, page, context }, { outputDir }) => {
    const folder = `${outputDir}/reviews`;
    for (const [label, text] of Object.entries({ pos: "A fine film.", neg: "A dull film." })) {
      mkdirSync(`${folder}/${label}`, { recursive: true });
      // More than a browser lists at a time.
      for (let n = 1; n <= 120; n++) writeFileSync(`${folder}/${label}/${n}.txt`, `${text} Seen ${n} times.`);
    }
    await app.start();
    if (way === "chosen") {
      await page.getByLabel("Choose a folder").setInputFiles(folder);
    } else {
      const [devtools, data] = [
        await context.newCDPSession(page),
        { items: [], files: [folder], dragOperationsMask: 1 },
      ];
      for (const type of ["dragEnter", "dragOver", "drop"])
        await devtools.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
    }
    await expect(app.heading).toHaveText("reviews");
    await expect(page.getByText(/^240 rows/)).toBeVisible();
    await app.data.filter("text", "contains", "dull film. Seen 77");
    await expect(app.data.row(0)).toContainText(["neg"]);
  });
}

test("images and their labels in IDX files make one table", async ({ app, page }) => {
  const idx = (sizes, values) => [0, 0, 8, sizes.length, ...sizes.flatMap((size) => [0, 0, 0, size]), ...values];
  await app.start();
  await app.pick(
    file("train-images-idx3-ubyte.gz", gzipSync(Buffer.from(idx([2, 2, 2], [1, 2, 3, 4, 5, 6, 7, 8])))),
    file("train-labels-idx1-ubyte", idx([2], [9, 3])),
  );
  await expect(app.data.row(1)).toHaveText(["5", "6", "7", "8", "3"]);
  await expect(page.getByText(/^2 rows, 5 columns/)).toBeVisible();
});

test("a file past the limit is refused at once, and its first rows are offered", async ({ app, page }) => {
  await app.start();
  await page.evaluate(() => {
    const megabyte = new Blob(["1234,Oslo\n".repeat(100_000)]);
    const data = new DataTransfer();
    data.items.add(new File(["pay,city\n", ...Array(5000).fill(megabyte)], "huge.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { bubbles: true, dataTransfer: data }));
  });
  await expect(app.alert).toContainText("5 GB");
  await app.button("Read the first 100,000 rows").click();
  await expect(page.getByText(/^100,000 rows, 2 columns/)).toBeVisible();
});

test("a downloaded CSV is safe to open in a spreadsheet", async ({ app }) => {
  await app.open(file("notes.csv", "note,change\n=1+1,-2\nKöln,3\n"));
  const { buffer } = await app.download(() => app.choose("Table actions", "Download as CSV"));
  expect(buffer.toString()).toMatch(/^\uFEFFnote,change\r?\n"?'=1\+1"?,-2\r?\nKöln,3/);
});
