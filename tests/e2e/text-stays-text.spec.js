// Every name and every cell of text is a formula, markup, quotes and right-to-left text with a control left open.

import { execFileSync } from "node:child_process";
import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

const awkward = (word) => `=ש<img class=injected>"'\`\\{${word}}\u202eם`;
const [PAY, CITY, LABEL] = ["pay", "city", "label"].map(awkward);
const ROWS = people().map(({ age, pay, city, label }, row) => ({
  [awkward("age")]: age,
  [PAY]: pay,
  [CITY]: awkward(city),
  [awkward("same")]: awkward("same"),
  [LABEL]: awkward(row === 0 ? "rare" : label),
}));

/** The lines on screen whose own letters and digits, and the people's texts among them, do not run from left to right. */
function turnedLines() {
  const lines = new Map();
  const texts = document.createTreeWalker(document.documentElement, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    let block = texts.currentNode.parentElement;
    while (getComputedStyle(block).display === "inline" && block.tagName !== "text") block = block.parentElement;
    if (!block.hasAttribute("transform")) lines.set(block, [...(lines.get(block) ?? []), texts.currentNode]);
  }
  const boxesOf = (node) =>
    [...node.data.matchAll(/(?<=\u2068)[^\u2069]*|^[^ש]*ם|ש[^ם]*ם?|[a-z\d]/gi)].flatMap(({ index }) => {
      const letter = new Range();
      letter.setStart(node, index);
      letter.setEnd(node, index + 1);
      return [...letter.getClientRects()].filter(({ width }) => width > 0);
    });
  const stepsBack = (box, at, boxes) => at > 0 && box.top < boxes[at - 1].bottom - 6 && box.left < boxes[at - 1].left;
  return [...lines.values()]
    .filter((nodes) => nodes.some(({ data }) => data.includes("ש")) && nodes.flatMap(boxesOf).some(stepsBack))
    .map((nodes) => nodes.map(({ data }) => data).join(""));
}

async function expectText(page, view) {
  await expect(page.locator(".busy")).toHaveCount(0);
  await expect(page.locator(".injected")).toHaveCount(0);
  expect.soft(await page.evaluate(turnedLines), view).toEqual([]);
}

async function expectTabs(app, tabs) {
  for (const tab of tabs) {
    await app.task.tab(tab);
    await expect(app.page.locator("section.block").first()).toBeVisible();
    await expectText(app.page, tab);
  }
}

async function inNewTab(context, content, view) {
  const tab = await context.newPage();
  await tab.setContent(content);
  await expect(tab.locator("body")).toContainText("<img class");
  await expectText(tab, view);
  await tab.close();
}

/** What Python itself makes of a text, by a program that prints JSON. */
const python = (program, input) =>
  JSON.parse(execFileSync("python3", ["-X", "utf8", "-c", `import ast, csv, json, sys\n${program}`], { input }));

function expectNoFormula({ buffer }, text) {
  const cells = python("print(json.dumps(sum(csv.reader(sys.stdin), [])))", buffer.toString().slice(1));
  expect(cells.filter((cell) => cell.startsWith("="))).toEqual([]);
  expect(cells).toContain(`'${text}`);
}

test("in the grid, the charts of a table, and SQL", async ({ app, page }) => {
  await app.open(csv("people.csv", ROWS));
  await expect(app.data.row(1).nth(2)).toHaveText(ROWS[1][CITY]);
  await expectText(page, "Rows");
  await expectTabs(app, ["Columns", "Relations"]);

  await app.follow("SQL");
  const [name, value] = [`"${CITY.replaceAll('"', '""')}"`, `'${awkward("Oslo").replaceAll("'", "''")}'`];
  await page.getByLabel("Query").fill(`select ${name}, count(*) from people where ${name} = ${value}`);
  await app.button("Run").click();
  const inOslo = people().filter(({ city }) => city === "Oslo").length;
  await expect(app.data.row(0, app.table("Result"))).toHaveText([awkward("Oslo"), String(inOslo)]);
  await expectText(page, "SQL");
  expectNoFormula(await app.download(() => app.button("Download CSV").click()), awkward("Oslo"));
  await page.getByLabel("Query").fill(`select ${name.replace("city", "citty")} from people`);
  await app.button("Run").click();
  await expect(app.alert).toContainText(CITY);
  await expect(page.locator(".injected")).toHaveCount(0);
});

test("in a prediction's result, its tooltips, and all that is exported", async ({ app, page, context }) => {
  await app.open(csv("people.csv", ROWS));
  await app.data.trainQuickly();
  await expect(app.result.warnings.filter({ hasText: awkward("same") })).toBeVisible();
  await expect(app.result.prediction).toContainText("<img class=injected>");
  await expectTabs(app, ["Overview", "Scores", "Mistakes", "Explain"]);

  const chart = page.locator(".chart", { has: page.getByRole("img", { name: "{pay}" }) }).first();
  await expect(async () => {
    await chart.hover({ position: { x: 150 + Math.random() * 20, y: 100 } });
    await expect(chart.locator(".tip")).toContainText("<img class=injected>", { timeout: 500 });
  }).toPass();
  await expectText(page, "A tooltip");

  await app.task.tab("Overview");
  const svg = (await app.result.saveFigure("What matters most", "SVG")).buffer.toString();
  const isXml = (text) => !new DOMParser().parseFromString(text, "image/svg+xml").querySelector("parsererror");
  expect(await page.evaluate(isXml, svg)).toBe(true);
  await inNewTab(context, svg, "The SVG");
  expectNoFormula(await app.result.saveFigure("What matters most", "CSV"), PAY);
  await inNewTab(context, (await app.result.export("Printable report")).buffer.toString(), "The report");

  const script = (await app.result.export("Spark script")).buffer.toString();
  const strings = "[node.value for node in ast.walk(ast.parse(sys.stdin.read())) if isinstance(node, ast.Constant)]";
  expect(python(`print(json.dumps(${strings}))`, script)).toEqual(expect.arrayContaining([PAY, CITY, LABEL]));
  expect(script).not.toContain("\u202e");

  await app.result.score(csv("others.csv", [{ ...ROWS[1], [CITY]: awkward("Lima") }, ROWS[2]]));
  expectNoFormula(await app.download(() => app.button("Download predictions").click()), awkward("Lima"));
  await expectText(page, "Scored file");
});

for (const task of ["Find groups", "Find odd rows"]) {
  test(`in the sentences of the task ${task}`, async ({ app, page, context }) => {
    await app.task.open(csv("people.csv", ROWS), task);
    await app.data.train();
    await expect(app.task.answer).toBeVisible();
    await expect(page.locator("section.block").first()).toBeVisible();
    await expectText(page, "Overview");
    await inNewTab(context, (await app.result.export("Printable report")).buffer.toString(), "The report");
  });
}
