import { csv, people } from "./data.js";
import { expect, test } from "./hosted.js";

const QUICK = { task: "classify", target: "label", models: [{ type: "logistic" }] };
const PEOPLE = csv("people.csv", people());
const recipe = (keys) => `recipe=${encodeURIComponent(JSON.stringify(keys))}`;
const open = (app, query) => app.page.goto(`${app.site}#/open?${query}`);

async function sharedLink(app) {
  await app.choose("Export", "Link");
  return app.dialog.getByRole("textbox", { name: "Link" }).inputValue();
}

test("a link trains a file of the host, and the link that the page offers repeats the run", async ({
  app,
  page,
  context,
  host,
}) => {
  host.write("week 1.csv", PEOPLE.buffer);
  host.write("held & out.csv", csv("held.csv", people(80, 2)).buffer);
  await app.start();
  const keys = { ...QUICK, ignore: ["city"], validation: { type: "table", data: "held & out.csv" } };
  await open(app, `data=week 1.csv&${recipe(keys)}&start`);
  await app.result.finished();
  await expect(app.result.field("city")).toHaveCount(0);
  const report = await app.result.report();

  const link = await sharedLink(app);
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.button("Copy").first().click();
  await expect(app.button("Copied")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);
  await app.button("Done").click();

  await app.saved();
  await page.goBack();
  await expect(app.projects).toHaveCount(1);
  await page.goto(link);
  await app.result.finished();
  expect(await app.result.report()).toEqual(report);
});

test("a link fills in a sample's form without starting, and a person's own file gets no link", async ({
  app,
  page,
}) => {
  await open(app, `sample=predict-a-class&${recipe({ ...QUICK, target: "Island" })}`);
  await expect(app.data.target).toHaveValue("Island");
  await app.data.train();
  expect(decodeURIComponent(await sharedLink(app))).toMatch(/#\/open\?sample=predict-a-class&recipe=.*Island.*&start$/);
  await app.button("Done").click();

  await app.open(PEOPLE);
  await app.data.trainQuickly();
  await page.locator("summary").filter({ hasText: "Export" }).click();
  await expect(app.button(/^Recipe/)).toBeVisible();
  await expect(app.button(/^Link/)).toHaveCount(0);
});

test("another host is contacted only once the person has agreed", async ({ app, page, context, elsewhere }) => {
  elsewhere.content = PEOPLE.buffer;
  await context.addCookies([{ name: "secret", value: "1", url: elsewhere.url }]);
  const second = { ...QUICK, validation: { type: "table", data: `${elsewhere.url}held.csv` } };
  for (const query of [`data=${elsewhere.url}people.csv`, `sample=predict-a-class&${recipe(second)}&start`]) {
    await open(app, query);
    await expect(app.heading).toHaveText("Fetch data from another site?");
    await expect(page.getByRole("main")).toContainText(elsewhere.url);
    await app.follow("Cancel");
    await expect(app.heading).toHaveText("Train a model on your own data");
  }
  expect(elsewhere.asked).toEqual([]);

  await open(app, `data=${elsewhere.url}people.csv`);
  await app.button("Fetch it").click();
  await expect(app.data.target).toHaveValue("label");
  expect(elsewhere.asked.map(({ headers }) => [headers.cookie, headers.referer])).toEqual([[undefined, undefined]]);
});

test("a link that cannot be followed says why", async ({ app }) => {
  for (const [query, cause] of [
    ["", "must name one thing"],
    ["sample=nothing", "no sample “nothing”"],
    ["sample=predict-a-class&strat", "unknown part “strat”"],
    ["data=absent.csv", "no file “absent.csv”"],
    ["data=absent.csv&start", "no “recipe”"],
    ["data=data:text/csv,a", "not an address"],
    ['sample=predict-a-class&recipe={"task":', "cut short"],
    [`sample=predict-a-class&${recipe({ task: "<b>guess</b>" })}`, "<b>guess</b>"],
    [`sample=predict-a-class&${recipe({ ...QUICK, target: "Species", sead: 1 })}&start`, "Did you mean “seed”"],
  ]) {
    await open(app, query);
    await expect(app.alert, query).toContainText(cause);
  }
});

test("embedded in another site, it shows the result and Try it, and leaves nothing behind", async ({
  app,
  page,
  host,
  elsewhere,
}) => {
  host.write("people.csv", PEOPLE.buffer);
  const source = `${host.url}#/open?data=people.csv&amp;${recipe(QUICK)}&amp;embed`;
  Object.assign(elsewhere, { type: "text/html", content: `<iframe src="${source}" width=900 height=700></iframe>` });
  await page.goto(elsewhere.url);
  const steps = await page.evaluate(() => history.length);
  const frame = page.frameLocator("iframe");
  await frame.getByLabel("pay", { exact: true }).fill("8800");
  await expect(frame.getByLabel("Prediction")).toHaveText(/^high/);
  await expect(frame.getByLabel("Prediction")).toBeInViewport();
  for (const hidden of [frame.getByRole("banner"), frame.getByText("Export", { exact: true })]) {
    await expect(hidden).toBeHidden();
  }
  await expect(frame.getByRole("link", { name: "Open in Kindling" })).toHaveAttribute("href", /people\.csv.*&start$/);
  await frame.getByRole("link", { name: "Scores" }).click();
  await expect(frame.getByRole("table", { name: /Confusion/i })).toBeVisible();
  expect(await page.evaluate(() => history.length)).toBe(steps);

  await page.frames()[1].evaluate(() => void setTimeout(() => location.reload()));
  await expect(frame.getByRole("table", { name: "Leaderboard" })).toBeVisible();

  await app.start();
  await app.open(csv("own.csv", people()));
  await app.saved();
  await app.home();
  await expect(app.projects).toHaveText([/^own/]);
});

test("a host adds a sample by editing one file, and is told of its mistakes", async ({ app, page, host }) => {
  host.write("samples/people.csv", PEOPLE.buffer);
  host.addSamples(
    { title: "Week 1", recipe: { ...QUICK, data: "people.csv" } },
    { title: "Week 2", recipe: QUICK },
    { title: "Week 3", recipe: { ...QUICK, task: "clasify", data: "people.csv" } },
  );
  await app.start();
  await expect(app.alert).toHaveText(/^Sample 2 of samples\/samples.json is left out: “Week 2” needs .*“data”/);
  await app.button("Week 3").click();
  await expect(app.alert).toHaveText(/“Week 3” in samples\/samples.json has a mistake.*clasify.*classify/);
  await app.sample("Week 1");
  expect(await sharedLink(app)).toBe(`${host.url}#/open?sample=week-1&start`);
  await app.saved();

  host.write("samples/samples.json", '[{"title": "Week 1",}]');
  await page.goto(host.url);
  await expect(app.alert).toContainText("samples/samples.json is not valid JSON");
});
