import { startFeed } from "./feed-server.js";
import { test as base, expect } from "./fixtures.js";
import { StreamPage } from "./pages/stream.js";

/** Here the page may ask one other origin: the feed that the test has started. */
const test = base.extend({
  feed: async ({ playwright: _ }, use) => {
    const feed = await startFeed();
    await use(feed);
    feed.close();
  },
  origins: ({ site, feed }, use) => use([site, `http://${feed.host}`]),
});

const sales = (count) =>
  Array.from({ length: count }, (_, at) => `{"shop":"<b>${at % 3}</b>","price":${at}}`).join("\n");

async function connect(app, address) {
  const stream = new StreamPage(app);
  await stream.open();
  await stream.choose("Source", "A live feed");
  await app.button("Connect").click();
  await expect(app.alert).toContainText("Type the feed's address first");
  await app.data.type("Address", address);
  await app.button("Connect").click();
  await expect(stream.connection).toHaveText("Connected.");
  return stream;
}

for (const scheme of ["ws", "http"]) {
  test(`a feed over ${scheme} is counted, goes on past a bad line, and is dialled again ever more slowly`, async ({
    app,
    feed,
  }) => {
    const stream = await connect(app, `${scheme}://${feed.host}/sales`);
    feed.send(sales(30));
    feed.send('{"shop": ');
    feed.send('{\n"shop": "pretty",\n"price": 1\n}');
    await expect(stream.stat("Events")).toHaveText("31");
    await expect(app.card("Rejected")).toContainText('{"shop":');
    await expect(app.card("Top of the last window")).toContainText("<b>0</b>");

    Object.assign(feed, { refuses: true, attempts: [] }).hangUp();
    await expect(stream.connection).toContainText("Trying again in 2 s");
    feed.refuses = false;
    await expect(stream.connection).toHaveText("Connected.");
    expect(feed.attempts.at(-1) - feed.attempts.at(-2)).toBeGreaterThan(1900);
    feed.send(sales(9));
    await expect(stream.stat("Events")).toHaveText("40");

    await app.home();
    await expect.poll(feed.listening).toBe(0);
  });
}

test("a flood is dropped by the rule and counted, and a reload does not connect unasked", async ({
  app,
  page,
  feed,
}) => {
  const stream = await connect(app, `ws://${feed.host}`);
  feed.send(sales(105_000));
  await expect(stream.stat("Dropped")).toHaveText("10,500");
  await expect(stream.stat("Events")).toHaveText("94,500");
  await page.reload();
  await expect(app.button("Connect")).toBeVisible();
  expect(feed.attempts).toHaveLength(1);
});

test("a link to a feed asks before it connects", async ({ app, page, feed }) => {
  await page.goto(`${app.site}#/open?feed=ws://${feed.host}/sales&start`);
  await expect(app.heading).toHaveText("Listen to a live feed?");
  expect(feed.attempts).toEqual([]);
  await app.button("Connect").click();
  const stream = new StreamPage(app);
  await expect(stream.connection).toHaveText("Connected.");
  feed.send(sales(30));
  await expect(stream.stat("Events")).toHaveText("30");
});
