import { csv } from "./data.js";
import { expect, test } from "./fixtures.js";

const PROSE = `Sarah Johnson flew to London on March 5, 2024, and paid $1,200. She loved it!

The hotel, sadly, was terrible, and she never recieved a <img src=x id=injected> key 😀.`;

const notes = (marks) => marks.evaluateAll((all) => all.map((mark) => `${mark.textContent}: ${mark.dataset.note}`));

async function paste(app, text) {
  await app.start();
  await app.page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.body.dispatchEvent(new ClipboardEvent("paste", { bubbles: true, clipboardData }));
  }, text);
  await expect(app.page.getByRole("radio", { name: /^Mark up text/ })).toBeChecked();
}

test("the sample is marked up, and so is what is typed", async ({ app, page }) => {
  await app.sample("Mark up text");
  await expect(app.heading).toHaveText(/^[\d,]+ sentences and [\d,]+ entities in [\d,]+ texts/);
  await page.getByLabel("Look for").fill("afghanistan");
  await expect(page.locator('.tool mark[data-note="place"]', { hasText: "Afghanistan" }).first()).toBeVisible();

  const { tryIt, answer } = app.task;
  await tryIt.getByRole("button", { name: "Spelling" }).click();
  await tryIt.getByLabel("Text", { exact: true }).fill("It was not good, and the adress was wrong.");
  await expect(answer).toHaveText(/^Sounds (very )?negative/);
  await expect(tryIt.locator("mark")).toHaveAttribute("data-note", /^address/);
  await tryIt.getByLabel("Text", { exact: true }).fill("Das Paket kam leider viel zu spät und war nicht mehr ganz.");
  await expect(answer).toHaveText("Not English");

  await app.task.tab("Entities");
  await expect(app.card("Most mentioned")).toContainText("America");
});

test("pasted prose is marked up in layers, and its tables download", async ({ app, page, requests }) => {
  await paste(app, PROSE);
  expect(requests.filter((url) => url.includes("english.bin"))).toEqual([]);
  await app.data.train();
  const view = page.locator(".tool .marked");
  await expect
    .poll(() => notes(view.locator("mark")))
    .toEqual(["Sarah Johnson: person", "London: place", "March 5, 2024: 2024-03-05", "$1,200: 1200 USD"]);
  await view.getByRole("button", { name: "Sentiment" }).click();
  expect(await notes(view.locator("mark"))).toContain("She loved it!: very positive");
  await view.getByRole("button", { name: "Parts of speech" }).click();
  expect(await notes(view.locator(".tagged"))).toContain("flew: verb");
  await view.getByText("flew").hover();
  await expect(view.getByRole("status")).toContainText("a form of “fly”");
  await expect(page.locator("#injected")).toHaveCount(0);

  expect(await app.task.csv("Tokens")).toContain("flew,fly,");
  expect(await app.task.csv("Spelling")).toContain("recieved,received");
});

test("models that cannot be fetched give a message, and are fetched at the next try", async ({ app, context }) => {
  await context.route(/english\.bin/, (route) => route.fulfill({ status: 503 }));
  await paste(app, "Das Paket kam leider viel zu spät, und es war nicht mehr ganz.");
  await app.data.start.click();
  await expect(app.alert).toContainText("The English models could not be loaded from this site");
  await context.unroute(/english\.bin/);
  await app.page.goBack();
  await app.data.train();
  await expect(app.result.warnings).toContainText("It may be German");
});

test("a classifier learns from corrected lemmas", async ({ app }) => {
  const texts = [
    "The mice were eating the cheese in the kitchen",
    "The trains were running to the station in the city",
  ];
  const rows = Array.from({ length: 60 }, (_, row) => ({
    note: `${texts[row % 2]} at ${row}.`,
    kind: row % 2 ? "rail" : "pest",
  }));
  await app.open(csv("notes.csv", rows));
  await app.data.target.selectOption("kind");
  for (const step of ["Text: correct spelling", "Text: dictionary forms"]) await app.data.add("step", step);
  await app.data.trainQuickly();
  for (const [text, kind] of [
    ["a mouse ate", "pest"],
    ["a trian ran", "rail"],
  ]) {
    await app.result.field("note").fill(text);
    await expect(app.result.prediction).toContainText(kind);
  }
});
