import { file } from "./data.js";
import { expect, test } from "./fixtures.js";

const SUBJECTS = ["The film", "This story", "Our evening", "The music", "That ending", "Her acting", "The book"];
const PRAISE = { good: ["wonderful", "moving", "superb"], bad: ["dull", "awful", "tedious"] };

/** A label and a tab before each text. */
function reviews() {
  const line = (_, place) => {
    const mood = place % 2 ? "good" : "bad";
    return `${mood}\t${SUBJECTS[place % 7]} was ${PRAISE[mood][place % 3]}, said viewer number ${place}.`;
  };
  return file("reviews.txt", `${Array.from({ length: 120 }, line).join("\n")}\n`);
}

test("the sample's mail is classified as one types, with the words that drove the answer", async ({ app }) => {
  await app.sample("Classify text");
  await expect(app.heading).toHaveText(/right for 9\d of 100/);
  await expect(app.result.leaderboard).toContainText("Naive Bayes");
  await expect(app.card("The most telling words")).toContainText("spam");

  await app.result.field("message").fill("Claim your free money today, click here for our special offer");
  await expect(app.result.prediction).toHaveText(/^spam/);
  await expect(
    app.result.tryIt
      .locator("mark")
      .filter({ hasText: /your|free|money|click/ })
      .first(),
  ).toBeVisible();
  await app.result.field("message").fill("I think the bug is in the kernel, but I'm not sure");
  await expect(app.result.prediction).toHaveText(/^wanted/);

  await app.follow("Mistakes");
  await expect(app.card("The worst mistakes").locator("mark").first()).toBeVisible();
});

test("steps for text are previewed, and one that leaves no words names its setting", async ({ app, page }) => {
  await app.open(reviews());
  await app.data.add("step", "Text: drop stop words");
  await expect(page.getByText("film · dull · said · viewer · number · 0")).toBeVisible();
  await app.data.add("step", "Text: count terms");
  await expect(app.table("Vocabulary")).toContainText(/viewer\s*120\s*120/);

  await app.data.type("Fewest texts", "500");
  await expect(page.getByText(/too rare or too common.*lower “Fewest texts”/).first()).toBeVisible();
  await app.data.type("Fewest texts", "2");
  await app.data.train();
  await expect(app.card("The most telling words")).toContainText("wonderful");
});
