/** Any task but prediction: choosing it, its settings, and its result's tools and tables. */
export class TaskPage {
  constructor(app) {
    this.app = app;
    this.page = app.page;
    this.panel = app.page.getByRole("region", { name: "What do you want to do?" });
    this.tryIt = app.result.tryIt;
    /** The headline of the tool in Try it. */
    this.answer = this.tryIt.getByLabel("Answer");
    /** The result table of the open tab. */
    this.grid = app.table("Result");
  }

  /** Picks a file and chooses a task for it. Fields are then `app.select(label)` and `app.data.type(label, text)`. */
  async open(file, title) {
    await this.app.read(file);
    await this.choose(title);
  }

  async choose(title) {
    await this.app.button("All tasks").click();
    await this.app.accept(title);
  }

  tab(title) {
    return this.app.follow(title, this.page.getByRole("navigation", { name: "Views" }));
  }

  /** Switches Try it to another of its tools. */
  useTool(title) {
    return this.app.select("What to try").selectOption({ label: title });
  }

  /** Searches a list of picks, and adds the thing of this name. */
  async pick(label, name) {
    await this.page.getByLabel(`Search: ${label}`).fill(name);
    await this.app.button(`Add ${name}`).click();
  }

  /** The result table of a tab, as text. */
  async csv(title) {
    await this.tab(title);
    return (await this.app.download(() => this.app.button("Download CSV").click())).buffer.toString();
  }
}
