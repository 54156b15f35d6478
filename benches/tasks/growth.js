// Ten times the rows, for each task: the time of reading and of every job, and the worker's memory.
// A browser's start is much of a small run and hides growth, so the command is timed too.

import { counted, file, judged, published, times } from "../measure.js";
import { inChromium, jobs, natively } from "../ours.js";

/** @import { Timings } from "../ours.js" */

const HOLD_OUT = { type: "hold_out" };
const BOOSTED = [{ type: "boosted_trees", trees: 50 }];

/** Settings that would otherwise be chosen by the number of rows are given. */
const TASKS = {
  Reading: { data: "orders-100", rows: 1_300_000, recipe: undefined },
  Classification: {
    data: "million-train",
    rows: 300_000,
    recipe: { task: "classify", target: "kind", models: BOOSTED, validation: HOLD_OUT },
  },
  Regression: {
    data: "million-train",
    rows: 300_000,
    recipe: { task: "regress", target: "x0", models: [{ type: "linear" }], validation: HOLD_OUT },
  },
  "Text classification": {
    data: "imdb-train",
    rows: 20_000,
    recipe: { task: "classify", target: "sentiment", models: [{ type: "naive_bayes" }], validation: HOLD_OUT },
  },
  Groups: { data: "readings", rows: 200_000, recipe: { task: "cluster", k: 8, restarts: 2, ignore: ["kind"] } },
  PCA: { data: "readings", rows: 200_000, recipe: { task: "reduce", components: 3, ignore: ["kind"] } },
  "Odd rows": { data: "readings", rows: 200_000, recipe: { task: "anomalies", label: "kind" } },
  "Word vectors": { data: "headline-words", rows: 70_000, recipe: { task: "embed", text: "text", passes: 5 } },
  Topics: { data: "headline-words", rows: 70_000, recipe: { task: "topics", text: "text", k: 10, iterations: 100 } },
  Recommendation: {
    data: "ratings-10m",
    rows: 500_000,
    recipe: { task: "recommend", user: "userId", item: "movieId", rank: [16], regularization: [20], alpha: [3] },
  },
  Baskets: { data: "baskets/retail.dat.gz", rows: 88_000, recipe: { task: "baskets", min_support: 0.002 } },
  Sequences: {
    data: "clickstream/msnbc990928.seq.gz",
    rows: 980_000,
    recipe: { task: "sequences", min_support: 0.005, max_length: 15 },
  },
  Network: { data: "edges", rows: 500_000, recipe: { task: "graph" } },
  Forecast: { data: "events", rows: 1_000_000, recipe: { task: "forecast", time: "time", horizon: 10 } },
  Annotation: { data: "imdb-train", rows: 5000, recipe: { task: "annotate", text: "review" } },
  Windows: {
    data: "events",
    rows: 1_000_000,
    recipe: { task: "stream", time: "time", key: "user", window_seconds: 20, slide_seconds: 10 },
  },
};

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  async growth() {
    /** @type {import("../measure.js").CheckRow[]} */
    const found = [];
    for (const [what, { data, rows, recipe }] of Object.entries(TASKS)) {
      const measure = async (/** @type {number} */ max_rows) => {
        const [files, work] = [[data.includes("/") ? published(data) : file(data)], { recipe, read: { max_rows } }];
        const timeOf = (/** @type {Timings} */ run) => run.readSeconds + (recipe ? jobs("")(run) : 0);
        const run = await inChromium(files, work);
        return [timeOf(run), timeOf(natively(files, work)), run.memory];
      };
      const [few, many] = [await measure(rows / 10), await measure(rows)];
      const [time, native, memory] = many.map((value, at) => value / few[at]);
      found.push([
        `${what}: ${counted(rows)} rows against a tenth of them`,
        `${times(time)} the time (${times(native)} natively), ${times(memory)} the memory`,
        judged("at most 12x and 11x", Math.max(time, native) <= 12 && memory <= 11),
      ]);
    }
    return found;
  },
};
