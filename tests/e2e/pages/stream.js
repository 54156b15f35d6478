import { expect } from "@playwright/test";

/** The Stream screen. */
export class StreamPage {
  constructor(app) {
    this.app = app;
    this.page = app.page;
    this.status = app.page.locator(".heading").getByRole("status");
    this.connection = app.page.locator(".banner.note");
  }

  /** From the home screen's card. */
  async open() {
    await this.app.start();
    await this.app.button(/^Watch a live stream/).click();
    await expect(this.status).toHaveText("Running");
  }

  choose(setting, label) {
    return this.app.select(setting).selectOption({ label });
  }

  stat(label) {
    return this.page
      .locator(".figures > div")
      .filter({ has: this.page.getByText(label, { exact: true }) })
      .locator(".figure");
  }

  async events() {
    return Number((await this.stat("Events").textContent()).replaceAll(",", ""));
  }

  async send(event) {
    await this.page.getByLabel("Send an event").fill(event);
    await this.app.button("Send").click();
  }

  async pause() {
    await this.app.button("Pause").click();
    await expect(this.status).toHaveText("Paused");
    await expect(this.page.getByText(/^Checkpoint at/)).toContainText(await this.stat("Events").textContent());
  }
}
