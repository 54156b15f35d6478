import { expect } from "@playwright/test";

/** A finished run. */
export class ResultPage {
  constructor(app) {
    this.app = app;
    this.tryIt = app.page.getByRole("region", { name: "Try it" });
    this.prediction = this.tryIt.getByLabel("Prediction");
    this.leaderboard = app.table("Leaderboard");
    this.warnings = app.page.locator(".warning");
  }

  finished() {
    return expect(this.tryIt).toBeVisible({ timeout: 200_000 });
  }

  field(name) {
    return this.tryIt.getByLabel(name, { exact: true });
  }

  score(file) {
    return this.app.page.getByLabel("Score a file").setInputFiles(file);
  }

  async predictions(file) {
    await this.score(file);
    return (await this.app.download(() => this.app.button("Download predictions").click())).buffer.toString();
  }

  export(what) {
    return this.app.download(() => this.app.choose("Export", what));
  }

  saveFigure(title, format) {
    const card = this.app.card(title);
    return this.app.download(async () => {
      await card.getByLabel("Save this figure").click();
      await card.getByRole("button", { name: `Save as ${format}` }).click();
    });
  }

  async report() {
    return JSON.parse((await this.export("Report")).buffer);
  }
}
