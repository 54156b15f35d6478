// The published schema and the command must agree on which recipes are sound.

import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import Ajv from "ajv";
import { expect, test } from "./fixtures.js";

const PREDICT = { version: 1, task: "classify", data: "absent.csv", target: "left" };
const GOOD = [
  { $schema: "https://example.org/recipe.schema.json", seed: 3, threshold: null },
  { read: { separator: ";", types: { zip: "category" }, decimal: "comma" } },
  { models: [{ type: "random_forest", trees: 50, search: { max_depth: [10, 30] } }] },
  { features: [{ type: "polynomial", columns: ["price"], degree: 2 }], validation: { type: "hold_out", share: 0.3 } },
  { task: "cluster", target: undefined, columns: ["age"], k: 4 },
];
const BAD = [
  { version: 2 },
  { task: "clasify" },
  { task: undefined },
  { data: undefined },
  { target: undefined },
  { trget: "left" },
  { k: 4 },
  { seed: -1 },
  { budget: "endless" },
  { ignore: "age" },
  { read: { separator: ";;" } },
  { read: { types: { zip: "word" } } },
  { read: { seperator: ";" } },
  { models: [{ type: "forest" }] },
  { models: [{ trees: 5 }] },
  { models: [{ type: "linear" }] },
  { models: [{ type: "random_forest", trees: 0 }] },
  { models: [{ type: "random_forest", trees: 2.5 }] },
  { models: [{ type: "random_forest", columns: ["age"] }] },
  { models: [{ type: "random_forest", search: { trees: [] } }] },
  { models: [{ type: "random_forest", search: { leafs: [1] } }] },
  { features: [{ type: "polynomial", degree: "two" }] },
  { validation: { type: "hold_out", share: 7 } },
  { task: "cluster" },
];

/** Every whole recipe in the docs. */
function examples() {
  const pages = readdirSync("docs").filter((name) => name.endsWith(".md"));
  const blocks = pages.flatMap((name) => [...readFileSync(`docs/${name}`, "utf8").matchAll(/```json\n(.*?)```/gs)]);
  const recipes = blocks.flatMap(([, block]) => block.trim().split(/\n(?=\{)/));
  return recipes.filter((text) => /^\{\s*"version"/.test(text)).map((text) => JSON.parse(text));
}

test("the site's schema takes the recipes that the command takes", async ({ request, site }, { outputDir }) => {
  const get = async (path) => (await request.get(site + path)).json();
  const isValid = new Ajv({ strictTypes: false }).compile(await get("recipe.schema.json"));
  mkdirSync(outputDir, { recursive: true });
  const verdicts = (keys) => {
    const text = JSON.stringify({ ...PREDICT, ...keys });
    writeFileSync(`${outputDir}/recipe.json`, text);
    const { stderr } = spawnSync(process.env.KINDLING, ["run", `${outputDir}/recipe.json`, "--out", outputDir]);
    // The command looks for the data only once the recipe has passed.
    return [isValid(JSON.parse(text)), /There is no file.*absent\.csv/.test(stderr)];
  };
  for (const keys of GOOD) expect.soft(verdicts(keys), JSON.stringify(keys)).toEqual([true, true]);
  for (const keys of BAD) expect.soft(verdicts(keys), JSON.stringify(keys)).toEqual([false, false]);

  const published = [...examples(), ...(await get("samples/samples.json")).map(({ recipe }) => recipe)];
  expect(published.length).toBeGreaterThan(15);
  for (const recipe of published) expect.soft(isValid(recipe) || isValid.errors, JSON.stringify(recipe)).toBe(true);
});
