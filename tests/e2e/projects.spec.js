import { readFileSync } from "node:fs";
import { csv, file, people } from "./data.js";
import { expect, test } from "./fixtures.js";
import { App } from "./pages/app.js";

async function rename(app, name) {
  await app.choose("Project actions", "Rename");
  await app.dialog.getByLabel("Name").fill(name);
  await app.button("Save").click();
  await expect(app.page.getByRole("main").or(app.page.getByRole("banner")).getByText(name).first()).toBeVisible();
}

test("a project is back after a reload, and can be renamed, exported, deleted and imported", async ({ app, page }) => {
  await app.open(csv("people.csv", people()));
  await app.data.untick("age");
  await app.data.trainQuickly();
  const [verdict, answer] = [await app.heading.innerText(), await app.result.prediction.innerText()];
  const isWhole = async () => {
    await expect(app.heading).toHaveText(verdict);
    await expect(app.result.prediction).toHaveText(answer);
    await app.follow("people.csv");
    await expect(page.getByText("2 of 3 columns")).toBeVisible();
    await expect(app.data.row(0)).toContainText([String(people()[0].pay)]);
  };
  await rename(app, "Salaries");
  await app.saved();
  await page.reload();
  await isWhole();

  await app.home();
  await expect(app.projects).toHaveText([/Salaries.*1 table, 1 result/]);
  const exported = await app.download(() => app.choose("Project actions", "Export project"));
  await app.choose("Project actions", "Delete project");
  await app.button("Delete").click();
  await expect(app.projects).toHaveCount(0);
  await page.reload();
  await app.pick(exported);
  await isWhole();
});

test("a project of format 2 opens with its tools and result tables", async ({ app }) => {
  await app.start();
  await app.pick(file("old.kindling-project", readFileSync("tests/fixtures/format-2.kindling-project")));
  await expect(app.heading).toHaveText(/2 groups/);
  await expect(app.page.getByRole("button", { name: "Zoom in" })).toBeVisible();
  await expect(app.task.answer).toHaveText(/Group \d/);
  await app.task.tab("Rows");
  await expect(app.data.header("cluster", app.task.grid)).toContainText("32% Group 2");
  await expect(app.data.header("pay", app.task.grid)).toBeVisible();
});

test("a full quota is told, and what was saved stays", async ({ app, page, context, site }) => {
  const devtools = await context.newCDPSession(page);
  const origin = new URL(site).origin;
  await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 200_000 });
  await app.open(csv("people.csv", people()));
  await app.saved();
  await app.open(csv("many.csv", people(400_000)));
  await expect(app.alert).toContainText("storage is full");
  const exported = await app.download(() => app.button("Export project").last().click());
  expect(exported.buffer.length).toBeGreaterThan(5_000_000);

  const other = new App(await context.newPage(), site);
  await other.start();
  await expect(other.projects).toHaveText([/1 table,/]);

  await devtools.send("Storage.overrideQuotaForOrigin", { origin });
  await app.button("Try again").click();
  await app.saved();
});

test("where storage is refused, everything works and the person is told", async ({ app, page }) => {
  await page.addInitScript(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("denied", "SecurityError");
    };
  });
  await app.open(csv("people.csv", people()));
  await expect(app.alert).toContainText("not saved");
  await app.data.trainQuickly();
  await app.home();
  await expect(app.projects).toHaveText([/people.*1 result.*Not saved/]);
  await app.projects.getByRole("link").click();
  await expect(app.result.leaderboard).toBeVisible();
});

test("two tabs that change one project both keep their work", async ({ app, page, context, site }) => {
  await app.open(csv("people.csv", people()));
  await app.saved();
  const other = new App(await context.newPage(), site);
  await other.page.goto(page.url());
  await other.open(csv("second.csv", people(20)));
  await other.saved();

  await app.open(csv("third.csv", people(30)));
  await expect(app.alert).toContainText("changed in another tab");
  await app.saved();
  await page.reload();
  await expect(app.heading).toHaveText("third.csv");
  await other.page.reload();
  await expect(other.heading).toHaveText("second.csv");
  await app.home();
  await expect(app.projects).toHaveText([/people \(copy\).*2 tables/, /people.*2 tables/]);
});

test("a reload in mid-save asks first, and leaves the last save whole", async ({ app, page }) => {
  await app.open(csv("people.csv", people()));
  await app.saved();
  // Keeps the transaction open after its last write, so that it cannot commit before the reload.
  await page.evaluate(() => {
    const put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = function (...written) {
      const keepBusy = () => this.count().addEventListener("success", keepBusy);
      if (this.name === "projects") keepBusy();
      window.midSave ||= this.name === "projects";
      return put.apply(this, written);
    };
  });
  await app.open(csv("second.csv", people(20)));
  await page.waitForFunction(() => window.midSave);
  await app.follow("people.csv");
  const [question] = await Promise.all([
    page.waitForEvent("dialog").then((dialog) => dialog.accept().then(() => dialog.type())),
    page.reload(),
  ]);
  expect(question).toBe("beforeunload");

  await expect(app.data.row(0)).toContainText([String(people()[0].pay)]);
  await app.home();
  await expect(app.projects).toHaveText([/1 table,/]);
});

test("a damaged project says so, can be deleted, and does not block the home screen", async ({ app, page }) => {
  await app.open(csv("people.csv", people()));
  await app.saved();
  await page.evaluate(async () => {
    const opening = indexedDB.open("kindling");
    await new Promise((opened) => opening.addEventListener("success", opened));
    const change = opening.result.transaction(["projects", "parts"], "readwrite");
    change.objectStore("projects").put("nonsense", "broken");
    change.objectStore("parts").put("{", "broken/manifest");
    await new Promise((done) => change.addEventListener("complete", done));
  });
  await app.start();
  await expect(app.projects).toHaveText([/people/, /Damaged project/]);
  await app.follow(/Damaged project/);
  await expect(app.alert).toContainText("damaged");
  await app.follow("Back to your projects");
  await app.projects.last().getByLabel("Project actions").click();
  await app.button("Delete project").click();
  await app.button("Delete").click();
  await expect(app.projects).toHaveText([/people/]);
});
