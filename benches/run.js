// Runs the benchmarks and writes their rows into docs/performance.md: run.js DATA FOLDER [BENCHMARK]...

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { inTab } from "./tab.js";

/** @import { Benchmarks } from "./measure.js" */

const DOC = "docs/performance.md";

const cellsOf = (/** @type {string} */ line) => line.slice(2, -2).split(" | ");
/** The work and, in a race, the first word of the peer. @param {string[]} cells */
const keyOf = (cells) => `${cells[0]} ${cells[3]?.split(" ")[0]}`;

/** Replaces the row for the same work, or adds it to the end of the table that is as wide. @param {string[]} row */
function record(row) {
  const lines = readFileSync(DOC, "utf8").split("\n");
  const fits = (/** @type {string} */ line) => line.startsWith("| ") && cellsOf(line).length === row.length;
  const old = lines.findIndex((line) => fits(line) && keyOf(cellsOf(line)) === keyOf(row));
  const end = lines.indexOf("", lines.findIndex(fits));
  lines.splice(old < 0 ? end : old, Number(old >= 0), `| ${row.join(" | ")} |`);
  writeFileSync(DOC, lines.join("\n"));
  console.log(row.join(" | "));
}

const files = readdirSync("benches/tasks").sort();
const tasks = await Promise.all(files.map((name) => import(`./tasks/${name}`)));
/** @type {Benchmarks} */
const benchmarks = Object.assign({}, ...tasks.map((task) => task.BENCHMARKS));

const chosen = process.argv.slice(4);
const unknown = chosen.find((name) => !(name in benchmarks));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: ${Object.keys(benchmarks).join(", ")}`);
const version = await inTab(async (page) => page.context().browser()?.version());
console.log(`${cpus().length} cores of ${cpus()[0].model}, Chromium ${version}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(benchmarks)) {
  try {
    for (const row of await benchmarks[name]()) record(row);
  } catch (error) {
    console.error(`${name} failed, and its rows are as they were:`, error);
    process.exitCode = 1;
  }
}
