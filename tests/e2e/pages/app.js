import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { DataPage } from "./data.js";
import { ResultPage } from "./result.js";
import { TaskPage } from "./task.js";

/** The screens that the bar leads to, by their addresses. */
const SCREENS = { "#/": "main.home h1", "#/help": "main.prose h1" };

/** What is on every screen. Whatever leads to another screen returns once that has replaced the one before. */
export class App {
  constructor(page, site) {
    this.page = page;
    this.site = site;
    this.data = new DataPage(this);
    this.result = new ResultPage(this);
    this.task = new TaskPage(this);
    this.heading = page.getByRole("heading", { level: 1 });
    this.alert = page.getByRole("alert").filter({ hasText: /./ });
    this.dialog = page.getByRole("dialog");
    this.projects = page.getByRole("list", { name: "Your projects" }).getByRole("listitem");
  }

  async start() {
    await this.page.goto(this.site);
    await expect(this.heading).toHaveText("Train a model on your own data");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: typeof name === "string" });
  }

  select(name) {
    return this.page.getByRole("combobox", { name, exact: true });
  }

  table(name) {
    return this.page.getByRole("table", { name, exact: typeof name === "string" });
  }

  card(title) {
    return this.page
      .locator("section.block")
      .filter({ has: this.page.getByRole("heading", { name: title }) })
      .last();
  }

  async follow(name, within = this.page) {
    const link = within.getByRole("link", { name, exact: typeof name === "string" });
    const screen = SCREENS[await link.getAttribute("href")];
    await link.click();
    if (screen) await expect(this.page.locator(screen)).toBeVisible();
    // Any other link is marked as the current one, or leaves with its screen.
    else await expect(link.and(this.page.locator(":not([aria-current])"))).toHaveCount(0);
  }

  /** Takes one of the open dialog's offers. */
  async accept(offer) {
    await this.dialog.getByRole("button", { name: new RegExp(`^${offer}`) }).click();
    await expect(this.dialog).toBeHidden();
  }

  home() {
    return this.follow("Kindling, home");
  }

  async choose(menu, item) {
    const summary = this.page.locator("summary");
    await summary
      .and(this.page.getByLabel(menu))
      .or(summary.filter({ hasText: menu }))
      .first()
      .click();
    await this.button(new RegExp(`^${item}`)).click();
  }

  /** Picks files, on the home screen or in a project. */
  pick(...files) {
    return this.page
      .getByLabel(/^(Choose a file|\+ Add a file)$/)
      .first()
      .setInputFiles(files);
  }

  /** Picks a table and waits until it is on screen. */
  async read(file) {
    if (this.page.url() === "about:blank") await this.start();
    await this.pick(file);
    await expect(this.heading).toHaveText(file.name);
  }

  /** The same, for a table that starts with a column to predict. */
  async open(file) {
    await this.read(file);
    await expect(this.data.target).toBeVisible();
  }

  async sample(title) {
    await this.start();
    await this.button(new RegExp(`^${title}`)).click();
    await this.result.finished();
  }

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    const buffer = readFileSync(await download.path());
    return { name: download.suggestedFilename(), mimeType: "application/octet-stream", buffer };
  }

  saved() {
    return expect(this.page.getByRole("banner").getByText("Saved", { exact: true })).toBeVisible();
  }

  /** Must come before the page is opened. */
  pretendCores(cores) {
    return this.page.addInitScript(
      (value) => Object.defineProperty(navigator, "hardwareConcurrency", { value, configurable: true }),
      cores,
    );
  }
}
