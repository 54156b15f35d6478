import { csv } from "./data.js";
import { expect, test } from "./fixtures.js";

test("the sample explores words and finds documents", async ({ app }) => {
  await app.sample("Explore words");
  await expect(app.heading).toHaveText(/Learnt how [\d,]+ words are used/);
  await app.page.getByLabel("Find a word").fill("soviet");
  await expect(app.page.getByText("Nearest to “soviet” on this map")).toBeVisible();

  const type = (label, text) => app.task.tryIt.getByLabel(label, { exact: true }).fill(text);
  await type("Word", "Iraq");
  await expect(app.task.tryIt).toContainText("afghanistan");
  await type("Word", "fredom");
  await expect(app.task.tryIt).toContainText("Did you mean “freedom”");
  await app.task.useTool("Odd one out");
  await type("Words", "schools, teachers, missiles, students");
  await expect(app.task.answer).toHaveText("missiles");

  await app.task.tab("Documents");
  await app.page.getByLabel("Text", { exact: true }).fill("doctors and hospitals");
  await expect(app.card("Most alike")).toContainText("health");
  await expect(app.task.grid).toContainText("vector_1");
});

test("a word2vec file leads to the same tools", async ({ app }) => {
  const lines = [
    "5 3",
    '" 0.1 0.1 -0.9',
    "man 1.0 0.0 0.0",
    "woman 0.0 1.0 0.0",
    "king 1.0 0.0 1.0",
    "queen 0.0 1.0 1.0",
  ];
  await app.start();
  await app.pick({ name: "vectors.txt", mimeType: "text/plain", buffer: Buffer.from(`${lines.join("\n")}\n`) });
  await expect(app.task.panel).toContainText("Explore words");
  await app.data.train();
  await expect(app.heading).toHaveText("Imported the vectors of 5 words");
  await app.task.useTool("Word sums");
  await expect(app.task.answer).toHaveText("queen");
});

test("a column without words is named", async ({ app }) => {
  const rows = Array.from({ length: 40 }, (_, at) => ({ stars: at % 5, note: `parcel ${at} came late and wet` }));
  await app.task.open(csv("notes.csv", rows), "Explore words");
  await app.select("Text").selectOption("stars");
  await expect(app.task.panel).toContainText("“stars” holds numbers, not words");
  await app.select("Text").selectOption("note");
  await app.data.train();
  await expect(app.page.getByText("There is little text to learn from.")).toBeVisible();
});
