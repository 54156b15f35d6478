import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("a forecast names the values under the pointer, and is zoomed by keys and by dragging", async ({ app, page }) => {
  await app.sample("Forecast");
  const card = app.card("The next 60 months");
  const [chart, picture] = [card.locator(".chart"), card.getByRole("img")];
  const { width } = await chart.boundingBox();
  await chart.hover({ position: { x: width - 14, y: 150 } });
  await expect(card.locator(".tip")).toHaveText(/^2025-04-01Forecast: 42\d.*80% band: 4.* to 4.*95% band: 4/);

  await expect(picture).not.toContainText("1970");
  await card.getByRole("slider", { name: "Show from" }).press("Home");
  await expect(picture).toContainText("1970");
  await card.getByRole("slider", { name: "Show until" }).fill("0.3");
  await expect(picture).not.toContainText("2020");

  const strip = await card.locator(".overview").boundingBox();
  await page.mouse.move(strip.x + strip.width * 0.15, strip.y + 10);
  await page.mouse.down();
  await page.mouse.move(strip.x + strip.width, strip.y + 10, { steps: 3 });
  await page.mouse.up();
  await expect(picture).toContainText("2020");
  await expect(card.getByRole("slider", { name: "Show from" })).toHaveValue("0.7");
});

test("a chart hides a series, and follows the theme and the window's width", async ({ app, page }) => {
  await app.sample("Forecast");
  await app.task.tab("Patterns");
  const card = app.card("Trend");
  const line = (colour) => card.locator(`path[stroke="${colour}"]`);
  await expect(line("#2a7ab8")).toHaveCount(1);
  await card.getByRole("button", { name: "Show Past", pressed: true }).press("Enter");
  await expect(line("#2a7ab8")).toHaveCount(0);
  await page.keyboard.press("Enter");
  await expect(line("#2a7ab8")).toHaveCount(1);

  await page.emulateMedia({ colorScheme: "dark" });
  await expect(line("#62aee8")).toHaveCount(1);
  await page.setViewportSize({ width: 375, height: 800 });
  await expect.poll(async () => Number(await card.getByRole("img").getAttribute("width"))).toBeLessThan(375);
});

test("figures that cannot be fetched give a message", async ({ app, page, context }) => {
  await context.route(/kindling-figures_bg\.wasm/, (route) => route.fulfill({ status: 503 }));
  await app.open(csv("people.csv", people()));
  await app.follow("Columns");
  await expect(page.getByText("The figures could not be loaded")).toBeVisible();
});
