import { AxeBuilder } from "@axe-core/playwright";
import { csv, parse, people } from "./data.js";
import { expect, test } from "./fixtures.js";

const MARKUP = "=<img src=x onerror=alert(1)>";

async function train(app) {
  await app.open(
    csv(
      "people.csv",
      people().map(({ pay, ...others }) => ({ [MARKUP]: pay, ...others })),
    ),
  );
  await app.data.trainQuickly();
}

async function printable(app, context) {
  const { name, buffer } = await app.result.export("Printable report");
  const report = await context.newPage();
  await report.setContent(buffer.toString());
  return { name, report };
}

test("the report holds the whole result in one file, and people's text stays text", async ({ app, context }) => {
  await train(app);
  const { verdict, sections } = await app.result.report();
  const { name, report } = await printable(app, context);
  expect(name).toBe("Predict label report.html");
  await expect(report.getByRole("heading", { level: 1 })).toHaveText(verdict);
  const titles = sections.flatMap(({ blocks }) => blocks.map(({ title }) => title)).filter(Boolean);
  expect(await report.locator("h2, h3").allTextContents()).toEqual(expect.arrayContaining([...titles, "people.csv"]));
  await expect(report.getByRole("img", { name: "ROC curve" })).toBeVisible();
  await expect(report.getByText("300 rows and 4 columns.")).toBeVisible();
  await expect(report.getByRole("cell", { name: MARKUP }).last()).toBeVisible();
  expect(JSON.parse(await report.locator("pre").textContent())).toMatchObject({ task: "classify", target: "label" });
  await expect(report.locator("script, img, link, [src], [href]")).toHaveCount(0);
  expect((await new AxeBuilder({ page: report }).withTags(["wcag2a", "wcag2aa"]).analyze()).violations).toEqual([]);

  await report.emulateMedia({ media: "print" });
  await report.setViewportSize({ width: 680, height: 1000 });
  expect(await report.evaluate(() => document.documentElement.scrollWidth)).toBe(680);
});

test("a chart saves as PNG and SVG, and a table as CSV", async ({ app, page }) => {
  await train(app);
  const svg = await app.result.saveFigure("ROC curve", "SVG");
  expect(svg.name).toBe("ROC curve.svg");
  const texts = await page.evaluate(
    (text) =>
      [...new DOMParser().parseFromString(text, "image/svg+xml").querySelectorAll("text")].map(
        (node) => node.textContent,
      ),
    svg.buffer.toString(),
  );
  expect(texts).toEqual(expect.arrayContaining(["ROC curve", "False alarms", "100%"]));

  const png = await app.result.saveFigure("What matters most", "PNG");
  const { width, orangeOrBlue } = await page.evaluate(async (base64) => {
    const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
    const pen = new OffscreenCanvas(picture.width, picture.height).getContext("2d");
    pen.drawImage(picture, 0, 0);
    const pixels = new Uint32Array(pen.getImageData(0, 0, picture.width, picture.height).data.buffer);
    return {
      width: picture.width,
      orangeOrBlue: pixels.filter((pixel) => pixel === 0xff1f59e0 || pixel === 0xffb87a2a).length,
    };
  }, png.buffer.toString("base64"));
  expect(width).toBe(2040);
  expect(orangeOrBlue).toBeGreaterThan(10_000);
  expect(parse((await app.result.saveFigure("What matters most", "CSV")).buffer.toString())[0].Name).toBe(
    `"'${MARKUP}"`,
  );

  // By keyboard alone. A table offers nothing but CSV.
  await app.card("Leaderboard").getByLabel("Save this figure").focus();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  const sheet = await app.download(() => page.keyboard.press("Enter"));
  expect(sheet.name).toBe("Leaderboard.csv");
  const best = await app.result.leaderboard.getByRole("row").nth(1).getByRole("cell").allTextContents();
  expect(Object.values(parse(sheet.buffer.toString())[0])).toEqual(best);
});

test("a chart that a tool draws is in the report too, and saves like any other", async ({ app, context, page }) => {
  await app.task.open(csv("people.csv", people()), "See the shape");
  await app.data.train();
  const sheet = await app.result.saveFigure("The rows as a map", "CSV");
  expect(parse(sheet.buffer.toString())).toHaveLength(300);
  await expect(page.locator("details.save[open]")).toHaveCount(0);
  const { report } = await printable(app, context);
  await expect(report.getByRole("img", { name: "Map of the rows" })).toBeVisible();
});
