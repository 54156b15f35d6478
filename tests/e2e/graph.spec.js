import { csv, file, parse } from "./data.js";
import { expect, test } from "./fixtures.js";

const picture = (page) => page.getByRole("img", { name: /^The network\./ });
const picked = (page) => page.getByRole("group", { name: "Picked" });

async function pixels(page) {
  await expect(picture(page)).toHaveAttribute("aria-busy", "false");
  return picture(page).evaluate((canvas) => canvas.toDataURL());
}

/** Clicks the topmost circle that has the first colour. */
async function clickFirstCommunity(page) {
  await pixels(page);
  const position = await picture(page).evaluate((canvas) => {
    const context = canvas.getContext("2d");
    context.fillStyle = getComputedStyle(canvas).getPropertyValue("--s1");
    context.fillRect(0, 0, 1, 1);
    const all = new Uint32Array(context.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    const at = all.indexOf(all[0], 1);
    return { x: at % canvas.width, y: Math.floor(at / canvas.width) };
  });
  await picture(page).click({ position });
}

test("the sample is searched, recoloured, zoomed and asked for a path", async ({ app, page }) => {
  await app.sample("Explore a network");
  await expect(app.heading).toHaveText(/^305 nodes and 5,366 edges, in \d+ communities/);
  await expect(app.task.answer).toHaveText("173 neighbours");
  for (const change of [
    () => app.select("Colour by").selectOption("Betweenness"),
    () => app.select("Size by").selectOption("Clustering"),
    () => app.button("Zoom in").click(),
  ]) {
    const before = await pixels(page);
    await change();
    expect((await pixels(page)) === before).toBe(false);
  }

  await page.getByLabel("Find a node").fill("adak");
  await picked(page).getByRole("button", { name: "Adak (ADK)" }).click();
  await expect(picked(page)).toContainText("1 neighbour");
  await expect(picked(page).getByRole("listitem")).toHaveText(["Anchorage (ANC)"]);

  await app.task.useTool("Shortest path");
  await app.task.pick("To", "Adak (ADK)");
  await expect(app.task.answer).toHaveText("2 steps");
  await expect(app.table("The way")).toContainText("Anchorage");
  await app.task.tab("Labels");
  await expect(app.card("Spreading “region”")).toContainText("hidden labels");
});

test("an own edge list is explored once its negative weight is named, and its edges go to SQL", async ({
  app,
  page,
}) => {
  const edges = "from,to,w\n<b>a,b,1\nb,c,-2\nc,<b>a,1\nc,d,1\nd,d,1\n";
  await app.task.open(file("ties.csv", edges), "Explore a network");
  await app.select("Weight").selectOption("w");
  await expect(app.task.panel).toContainText("“w” is -2 in row 2, and a weight cannot be negative");
  await app.select("Weight").selectOption({ label: "None" });
  await app.data.train();
  await expect(app.heading).toHaveText(/^4 nodes and 4 edges/);
  await expect(app.result.warnings).toContainText("1 row from a node to itself");
  await page.getByLabel("Find a node").fill("<b>");
  await page.keyboard.press("Enter");
  await expect(picked(page)).toContainText("<b>a");

  const nodes = parse(await app.task.csv("Nodes"));
  expect(nodes.find(({ node }) => node === "c")).toMatchObject({ degree: "3", betweenness: "0.6666667" });
  await app.task.tab("Edges");
  await app.button("Keep as a table").click();
  await expect(app.heading).toHaveText("edges.csv");
  await app.follow("SQL");
  await page.getByLabel("Query").fill("select sum(source_degree + target_degree) * 101 as total from edges");
  await app.button("Run").click();
  await expect(page.getByRole("cell", { name: /^1,?818$/ })).toBeVisible();
});

test("a large network starts from its communities, and a click opens one", async ({ app, page }) => {
  const rows = Array.from({ length: 1600 }, (_, leaf) => ({
    source: leaf < 1590 ? "big" : "small",
    target: `n${leaf}`,
  }));
  await app.task.open(csv("stars.csv", rows), "Explore a network");
  await app.data.train();
  await expect(app.select("Show")).toHaveValue("Communities");
  await clickFirstCommunity(page);
  await expect(app.select("Show")).toHaveValue("1: around big");
  await clickFirstCommunity(page);
  await expect(picked(page)).toContainText(/\d neighbour/);
  await app.button("← Communities").click();
  await expect(picked(page)).toBeHidden();
});

test("items that occur together make a network", async ({ app }) => {
  await app.task.open(
    file("orders.csv", "order,item\n1,tea\n1,milk\n2,tea\n2,milk\n2,jam\n3,jam\n3,bread\n"),
    "Explore a network",
  );
  await expect(app.select("The rows hold").locator(":checked")).toHaveText("Items that occur together");
  await app.data.train();
  await expect(app.heading).toHaveText(/^4 nodes and 4 edges/);
});

test("topics are drawn as a network, and their words can be explored as one", async ({ app, page }) => {
  const themes = ["rain storm wind flood cloud field", "goal match team coach league field"];
  const rows = Array.from({ length: 80 }, (_, row) => ({ id: row, note: `The ${themes[row % 2]}, on day ${row}.` }));
  await app.task.open(csv("notes.csv", rows), "Find topics");
  await app.data.type("Topics", "2");
  await app.follow("Setup");
  await app.data.type("Largest share of texts", "1");
  await app.data.train();
  await app.task.tab("Network");
  await page.getByLabel("Find a node").fill("1:");
  await page.keyboard.press("Enter");
  await expect(picked(page).getByRole("listitem")).toContainText("field");

  await app.task.tab("Words");
  await app.button("Keep as a table").click();
  await expect(app.heading).toHaveText("topics.csv");
  await app.task.choose("Explore a network");
  await app.data.train();
  await expect(app.heading).toHaveText(/^2 nodes and 1 edge/);
  expect(parse((await app.task.csv("Edges")).replaceAll(/"[^"]*"/g, "name")).map(({ word }) => word)).toContain(
    "field",
  );
});
