// Frequent itemsets and sequences. Kindling's time includes splitting the lines into items.

import { published } from "../measure.js";
import { jobs } from "../ours.js";
import { python } from "../peers.js";
import { race, same } from "../race.js";

/** @param {string} what @param {string} key @param {string} data @param {object} thresholds */
const baskets = (what, key, data, thresholds) =>
  race({
    what: `FP-growth, ${what}`,
    files: [published(`baskets/${data}`)],
    recipe: { task: "baskets", ...thresholds },
    time: jobs("FP-growth"),
    quality: same("itemsets", (run) => run.metrics.itemsets),
    peers: [python("PyFIM", 1.25, "patterns", key)],
  });

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  retail: () =>
    baskets("retail, support 0.05%", "retail", "retail.dat.gz", { min_support: 0.0005, min_confidence: 0.5 }),
  chess: () => baskets("chess, support 70%", "chess", "chess.dat", { min_support: 0.7, min_confidence: 0.99 }),
  msnbc: () =>
    race({
      what: "PrefixSpan, all of MSNBC, support 0.5%",
      files: [published("clickstream/msnbc990928.seq.gz")],
      recipe: { task: "sequences", min_support: 0.005, max_length: 15 },
      time: jobs("PrefixSpan"),
      quality: same("patterns", (run) => run.metrics.patterns),
      peers: [python("Spark", 0.05, "patterns", "msnbc")],
    }),
};
