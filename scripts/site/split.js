// Moves the crates that few people use out of the engine's wasm, into parts that static/worker.js loads when first called.
//
// It is still one program: a part shares the engine's memory, stack and table of function pointers. So a function that
// is put in the wrong part costs a download, and never changes a result.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

/** @typedef {binaryen.Module} Module */

const tasks = (/** @type {string[]} */ ...names) => names.map((name) => `kindling_task_${name}`);

const DECOMPRESSORS = ["brotli_decompressor", "ruzstd", "libbz2_rs_sys"];

/** The crates of each part. Whatever only they call goes with them. */
const PARTS = {
  sql: ["kindling_prepare", "rusqlite", "sqlite"],
  formats: ["kindling_io_binary", "parquet", "calamine", "cfb", "quick_xml", "zip"].concat(DECOMPRESSORS),
  steps: ["regex", "regex_automata", "rustdct", "rustfft"],
  exports: ["kindling_export", "kindling_report", "kindling_chart"],
  live: ["kindling_live"],
  structure: tasks("cluster", "reduce", "anomalies", "forecast", "stream").concat("kindling_series"),
  words: tasks("embed", "topics", "annotate").concat("kindling_annotate"),
  links: tasks("recommend", "baskets", "sequences", "graph").concat("kindling_graph"),
};
/** A part with less code than this has lost its crates. */
const MIN_PART_BYTES = 20_000;

/** Of a function, or of a method's type. SQLite is C, whose names have no path. @param {string} name */
function crateOf(name) {
  const spelt = name.replace(/\\(\w\w)/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  return /^(sqlite3|[a-z0-9]+[A-Z]\w*$)/.test(spelt) ? "sqlite" : (spelt.match(/^<?(\w+)::/)?.[1] ?? "");
}

/** @template T @param {number} length @param {(at: number) => T} get */
const list = (length, get) => Array.from({ length }, (_, at) => get(at));
const functionsOf = (/** @type {Module} */ module) =>
  list(module.getNumFunctions(), (at) => binaryen.getFunctionInfo(module.getFunctionByIndex(at)));
const segmentsOf = (/** @type {Module} */ module) =>
  list(module.getNumElementSegments(), (at) => binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(at)));

/** @param {Module} module */
function removeExports(module) {
  const exports = list(module.getNumExports(), (at) => binaryen.getExportInfo(module.getExportByIndex(at)));
  for (const { name } of exports) module.removeExport(name);
}

/** @param {Module} module @param {binaryen.FunctionInfo} info @param {string} from @param {string} key */
function importInstead(module, { name, params, results }, from, key) {
  module.removeFunction(name);
  module.addFunctionImport(name, from, key, params, results);
}

/** Sorted by name, the copies of a generic function lie within gzip's window. @param {Module} module */
function emit(module) {
  module.runPasses(["reorder-functions-by-name"]);
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}

/** The tables, globals and memory, under the keys by which the engine gives them to a part. @param {Module} module */
const stateOf = (module) => ({
  tables: list(module.getNumTables(), (at) => binaryen.getTableInfo(module.getTableByIndex(at)).name),
  globals: list(module.getNumGlobals(), (at) => binaryen.getGlobalInfo(module.getGlobalByIndex(at))),
});

/** Makes a copy of the whole use the engine's state instead of its own. @param {Module} part */
function shareState(part) {
  const { tables, globals } = stateOf(part);
  removeExports(part);
  part.setMemory(0, -1, null, []);
  part.addMemoryImport("0", "engine", "memory");
  for (const [at, name] of tables.entries()) part.addTableImport(name, "engine", `t${at}`);
  for (const [at, { name, type, mutable }] of globals.entries()) {
    part.removeGlobal(name);
    part.addGlobalImport(name, "engine", `g${at}`, type, mutable);
  }
}

/** A part puts its own functions in the table, in the place of their stand-ins. @param {Module} part @param {Set<string>} own */
function keepPointersTo(part, own) {
  for (const { name, table, offset, data } of segmentsOf(part)) {
    const first = /** @type {{value: number}} */ (/** @type {unknown} */ (binaryen.getExpressionInfo(offset))).value;
    part.removeElementSegment(name);
    for (const [at, pointed] of data.entries()) {
      if (own.has(pointed)) part.addActiveElementSegment(table, `${name}.${at}`, [pointed], part.i32.const(first + at));
    }
  }
}

/** Every task is asked how well it suits a new table, so the code for that must stay. @param {Module} copy Of the whole. */
function neededToSuggest(copy) {
  removeExports(copy);
  for (const { name } of segmentsOf(copy)) copy.removeElementSegment(name);
  for (const { name } of functionsOf(copy)) if (/\bsuggest\b/.test(name)) copy.addFunctionExport(name, name);
  copy.runPasses(["remove-unused-module-elements"]);
  const names = new Set(functionsOf(copy).map(({ name }) => name));
  copy.dispose();
  return names;
}

/** @param {string} site */
export function splitEngine(site) {
  const whole = readFileSync(`${site}/kindling-worker_bg.wasm`);
  const open = () => binaryen.readBinary(whole);
  // In a part's name, so that it never meets the engine of another build.
  const build = createHash("sha256").update(whole).digest("hex").slice(0, 8);
  const fileOf = (/** @type {string} */ part) => `kindling-${part}-${build}.wasm`;

  const [engine, staying] = [open(), neededToSuggest(open())];
  const keys = new Map(functionsOf(engine).map(({ name }, at) => [name, at.toString(36)]));
  const keyOf = (/** @type {string} */ name) => `f${keys.get(name)}`;
  for (const info of functionsOf(engine)) {
    const crate = crateOf(info.name);
    const [part] = Object.entries(PARTS).find(([, crates]) => crates.includes(crate)) ?? [];
    // Its stand-in is JavaScript, which cannot pass a vector.
    const takesVector = [info.params, info.results].flatMap(binaryen.expandType).includes(binaryen.v128);
    const moves = part && !info.module && !takesVector && !staying.has(info.name);
    if (moves) importInstead(engine, info, fileOf(part), keyOf(info.name));
  }
  // First, or a function in the table that only a part calls would be taken for dead.
  const { tables, globals } = stateOf(engine);
  for (const [at, name] of tables.entries()) engine.addTableExport(name, `t${at}`);
  for (const [at, { name }] of globals.entries()) engine.addGlobalExport(name, `g${at}`);
  engine.runPasses(["remove-unused-module-elements"]);
  const left = new Map(functionsOf(engine).map(({ name, module }) => [name, module]));

  const wanted = new Set();
  for (const file of Object.keys(PARTS).map(fileOf)) {
    const part = open();
    const own = new Set([...left].filter(([, from]) => from === file).map(([name]) => name));
    shareState(part);
    keepPointersTo(part, own);
    for (const info of functionsOf(part)) {
      if (own.has(info.name)) part.addFunctionExport(info.name, keyOf(info.name));
      // Of another part's functions it keeps copies, as a call through a stand-in is slow.
      else if (left.has(info.name) && !left.get(info.name)?.endsWith(".wasm"))
        importInstead(part, info, "engine", keyOf(info.name));
    }
    part.runPasses(["remove-unused-module-elements"]);
    for (const { name, module } of functionsOf(part)) {
      if (module && module !== "engine") throw new Error(`Only ${file} calls ${name}, which is JavaScript's.`);
      if (module) wanted.add(name);
    }
    const bytes = emit(part);
    if (bytes.length < MIN_PART_BYTES) throw new Error(`${file} is empty: check the names of its crates.`);
    writeFileSync(`${site}/${file}`, bytes);
  }

  for (const name of wanted) engine.addFunctionExport(name, keyOf(name));
  writeFileSync(`${site}/kindling-worker_bg.wasm`, emit(engine));
  acceptStandIns(`${site}/kindling-worker.js`);
}

/** Lets static/worker.js add to the engine's imports. @param {string} path Of wasm-bindgen's script. */
function acceptStandIns(path) {
  const [script, imports] = [readFileSync(path, "utf8"), "const imports = __wbg_get_imports();"];
  if (!script.includes(imports)) throw new Error("wasm-bindgen's script has changed its shape.");
  writeFileSync(path, script.replaceAll(imports, "const imports = { ...__wbg_get_imports(), ...self.standIns };"));
}
