// The manual's links lead somewhere, and its examples run on the site's samples.

import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "@playwright/test";

const MANUAL = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const BLOCK = /```(\w*)\n(.*?)```/gs;

const read = (page) => readFileSync(page, "utf8");
const prose = (page) => read(page).replace(BLOCK, "");
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, part]) => part);
/** As GitHub makes them. */
const anchors = (page) =>
  all(prose(page), /^#+ (.*)$/gm).map((title) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link in the docs has its file and its heading", () => {
  for (const page of ["README.md", "CONTRIBUTING.md", ...MANUAL]) {
    for (const link of all(prose(page), /\]\((?!https?:)([^)\s]+)\)/g)) {
      const [path, anchor] = link.split("#");
      const file = path ? join(dirname(page), path) : page;
      expect.soft(existsSync(file) && (!anchor || anchors(file).includes(anchor)), `${link} in ${page}`).toBe(true);
    }
  }
});

test("the index has every page", () => {
  const listed = all(read("docs/README.md"), /\]\(([\w-]+\.md)\)/g).map((name) => `docs/${name}`);
  expect(MANUAL.filter((page) => !listed.includes(page))).toEqual(["docs/README.md"]);
});

/** A page's recipes, and its blocks that start with the command, as shell scripts. */
const examplesOf = (page) =>
  [...read(page).matchAll(BLOCK)].flatMap(([, language, text]) => {
    if (language === "sh" && text.startsWith("kindling ")) return [text];
    const isRecipe = language === "json" && text.startsWith('{"version"');
    return isRecipe ? [`cat > recipe.json <<'END'\n${text}END\nkindling run recipe.json --out results`] : [];
  });

/** For the pages that start from a model. */
const EARLIER_RUN = {
  version: 1,
  task: "classify",
  data: "penguins.csv",
  target: "Species",
  models: [{ type: "logistic" }],
};

for (const page of MANUAL.filter((page) => examplesOf(page).length > 0)) {
  test(`the examples of ${page} run`, ({ playwright: _ }, { outputDir }) => {
    cpSync(`${process.env.SITE ?? "dist"}/samples`, outputDir, { recursive: true });
    writeFileSync(`${outputDir}/recipe.json`, JSON.stringify(EARLIER_RUN));
    const env = { ...process.env, PATH: `${dirname(resolve(process.env.KINDLING))}:${process.env.PATH}` };
    for (const script of ["kindling run recipe.json --out results", ...examplesOf(page)]) {
      const { status, stderr } = spawnSync("sh", ["-ec", script], { cwd: outputDir, env, encoding: "utf8" });
      expect(status, `${script}\n${stderr}`).toBe(0);
    }
  });
}
