// Runs each side in turn and prints a Markdown table: run.js DATA FOLDER [BENCHMARK]...

import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { inTab } from "./tab.js";

const files = readdirSync("benches/tasks").sort();
const tasks = await Promise.all(files.map((name) => import(`./tasks/${name}`)));
/** @type {import("./measure.js").Benchmarks} */
const benchmarks = Object.assign({}, ...tasks.map((task) => task.BENCHMARKS));

const chosen = process.argv.slice(4);
const unknown = chosen.find((name) => !(name in benchmarks));
if (unknown) throw new Error(`There is no benchmark "${unknown}". There are: ${Object.keys(benchmarks).join(", ")}`);
const version = await inTab(async (page) => page.context().browser()?.version());
console.log(`${cpus().length} cores of ${cpus()[0].model}, Chromium ${version}\n`);
console.log("| Work | Kindling | Peer | Result | Target |\n|---|---|---|---|---|");
for (const name of chosen.length > 0 ? chosen : Object.keys(benchmarks)) {
  for (const row of await benchmarks[name]()) console.log(`| ${row.join(" | ")} |`);
}
