/** A table, with the form that trains on it. */
export class DataPage {
  constructor(app) {
    this.app = app;
    this.page = app.page;
    this.target = app.select("Column to predict");
    this.start = app.button(/^(Train|Run)$/);
    this.grid = app.table("Rows");
  }

  /** The cells of a row on screen, without its number. */
  row(place, grid = this.grid) {
    return grid.locator("tbody tr").nth(place).getByRole("cell");
  }

  header(name, grid = this.grid) {
    return grid.getByRole("columnheader").filter({ has: this.page.getByRole("button", { name, exact: true }) });
  }

  async untick(column) {
    await this.page.getByText(/^\d+ of \d+ columns?$/).click();
    await this.page.getByRole("checkbox", { name: column, exact: true }).uncheck();
  }

  async filter(column, condition, value) {
    await this.app.button("Filter").click();
    await this.app.select("Column to filter").selectOption(column);
    await this.app.select("Condition").selectOption({ label: condition });
    await this.page.getByLabel("Value", { exact: true }).fill(value);
    await this.app.button("Add filter").click();
  }

  /** Adds a model or a step. */
  async add(what, label) {
    await this.app.follow("Setup");
    await this.app.button(`Add a ${what}`).last().click();
    await this.app.accept(label);
  }

  async type(label, text) {
    const field = this.page.getByRole("textbox", { name: label, exact: true }).first();
    await field.fill(text);
    await field.blur();
  }

  async train() {
    await this.start.click();
    await this.app.result.finished();
  }

  async trainQuickly() {
    await this.app.select("Effort").selectOption("Quick");
    await this.train();
  }
}
