// The three kinds of peer: Python and Rust on one native thread, and libraries in the same browser.

import { execFileSync } from "node:child_process";
import { buildSync } from "esbuild";
import { PREPARED, PUBLISHED } from "./measure.js";
import { inTab } from "./tab.js";

/** @typedef {{seconds: number, quality?: number}} Result Without `quality` if it was stopped. */
/**
 * @typedef {object} Peer
 * @property {string} name
 * @property {number} target The most that our time may be, as a share of its time.
 * @property {(par: number) => Promise<Result>} run Once it has taken `par` seconds, the target is met.
 */

/** A slow peer is stopped when it has taken this long, and twice the time that meets the target. */
const LONGEST = Number(process.env.LONGEST ?? 30);
const limit = (/** @type {number} */ par) => Math.ceil(Math.max(LONGEST, 2 * par));

/** @param {string} program @param {string[]} words @returns {any} */
function lastLineOf(program, words) {
  // The two variables of OpenBLAS make NumPy fall back to slow kernels.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined, PYTHONWARNINGS: "ignore" };
  const printed = execFileSync(program, words, { env, cwd: "benches", encoding: "utf8", stdio: "pipe" });
  return JSON.parse(printed.trim().split("\n").at(-1) ?? "");
}

/** Runs one of the `PEERS` of peers/TASK.py. @param {string} task @param {string} key */
export const runPython = (task, key) => lastLineOf("python", ["-m", "peers", PUBLISHED, PREPARED, task, key]);

/** @param {string} name @param {number} target @param {string} task @param {string} key @returns {Peer} */
export const python = (name, target, task, key) => ({ name, target, run: async () => runPython(task, key) });

/** One of rust/src/main.rs. If it were faster, Kindling should use it. @param {string} name @param {string} key @returns {Peer} */
export const rust = (name, key) => ({
  name,
  target: 1,
  run: async (par) => lastLineOf(process.env.RUST_PEERS ?? "rust-peers", [PREPARED, key, String(limit(par))]),
});

/** The peers fetch these from beside their scripts. */
const WASM = [
  "ml-xgboost/dist/wasm/xgboost",
  "ydf-training/dist/training",
  "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd",
];
const OF_NODE = ["fs", "path", "crypto", "os", "perf_hooks", "worker_threads"];

/** A module of browser/, in a worker. @param {string} name @param {number} target @param {string} module @param {string} data @returns {Peer} */
export const browser = (name, target, module, data) => ({
  name,
  target,
  run(par) {
    buildSync({
      entryPoints: [`benches/browser/${module}.js`, ...WASM.map((path) => `benches/browser/node_modules/${path}.wasm`)],
      outdir: PREPARED,
      bundle: true,
      loader: { ".wasm": "copy" },
      entryNames: "[name]",
      alias: Object.fromEntries(OF_NODE.map((name) => [name, "./benches/browser/nothing.js"])),
      logLevel: "error",
    });
    const work = { script: `${module}.js`, data, limit: limit(par) };
    return inTab((page) => page.evaluate(runWorker, work), { site: PREPARED, path: work.script });
  },
});

/** @param {{script: string, data: string, limit: number}} work @returns {Promise<Result>} */
function runWorker({ script, data, limit }) {
  return new Promise((resolve, reject) => {
    const worker = new Worker(script);
    worker.onerror = (error) => reject(new Error(error.message));
    let timer = window.setTimeout(() => reject(new Error("The peer did not start.")), 5000 * limit);
    worker.onmessage = ({ data: said }) => {
      clearTimeout(timer);
      if (said === "started") timer = window.setTimeout(() => resolve({ seconds: limit }), 1000 * limit);
      else if (said.error) reject(new Error(said.error));
      else if (said !== "fitted") resolve(said);
    };
    worker.postMessage(data);
  });
}
