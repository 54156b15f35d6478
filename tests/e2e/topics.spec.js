import { csv, parse } from "./data.js";
import { expect, test } from "./fixtures.js";

function notes() {
  const themes = ["rain storm wind flood cloud snow", "goal match team coach league referee"];
  const note = (_, row) => ({ id: row, note: `The ${themes[row % 2]}, on day ${row}.` });
  return csv("notes.csv", Array.from({ length: 80 }, note));
}

test("the sample's topics are shown, followed over time and found in new text", async ({ app }) => {
  await app.sample("Find topics");
  await expect(app.heading).toHaveText(/^\d+ topics in [\d,]+ texts/);
  await expect(app.card("Top words")).toContainText("united states");

  await app.task.tryIt.getByLabel("Text", { exact: true }).fill("Our schools need teachers for our children");
  await expect(app.task.answer).toHaveText(/^Topic \d+:.*(children|school|education)/);
  await app.task.tryIt.getByLabel("Text", { exact: true }).fill("xyzzy");
  await expect(app.task.answer).toHaveText("No topic");

  await app.task.tab("Over time");
  await app.select("Topic").selectOption({ index: 2 });
  await expect(app.card(/^Topic 3:/).getByRole("img")).toBeVisible();
});

test("the number of topics is chosen if none is given", async ({ app }) => {
  await app.task.open(notes(), "Find topics");
  await app.data.train();
  await expect(app.heading).toHaveText(/^\d+ topics in 80 texts/);
  await app.task.tab("Quality");
  await expect(app.card("Coherence by number of topics").getByRole("img")).toBeVisible();
});

test("own texts get their mixes, once a message has named the setting to change", async ({ app }) => {
  await app.task.open(notes(), "Find topics");
  await app.select("Text").selectOption("id");
  await expect(app.task.panel).toContainText("“id” holds no words");
  await app.select("Text").selectOption("note");
  await app.data.type("Topics", "2");
  await app.data.train();
  await expect(app.heading).toHaveText("2 topics in 80 texts");
  const [weather, sport] = parse((await app.task.csv("Rows")).replaceAll(/"[^"]*"/g, "name"));
  expect(Math.abs(weather.topic_1_percent - sport.topic_1_percent)).toBeGreaterThan(80);
});
