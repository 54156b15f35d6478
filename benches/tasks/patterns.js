// Frequent itemsets and sequences. Kindling's time includes splitting the lines into items.

import { engine, jobSeconds, median, megabytes, peer, published, repeat, seconds, times } from "../measure.js";

/** @import { Benchmarks, Row } from "../measure.js" */

const MINERS = {
  baskets: { job: "FP-growth", found: "itemsets", rival: "PyFIM", target: 1.5, runs: 3 },
  sequences: { job: "PrefixSpan", found: "patterns", rival: "Spark", target: 0.1, runs: 1 },
};

/**
 * @param {string} name Of the peer.
 * @param {string} what
 * @param {{task: keyof typeof MINERS, data: string} & Record<string, unknown>} recipe
 * @returns {Promise<Row[]>}
 */
async function mining(name, what, recipe) {
  const { job, found, rival, target, runs } = MINERS[recipe.task];
  const pairs = await repeat(runs, async () => ({
    ours: await engine([published(recipe.data)], { recipe: { version: 1, ...recipe } }),
    theirs: peer("patterns", name),
  }));
  const ours = median(pairs.map((pair) => jobSeconds(pair.ours, job)));
  const theirs = median(pairs.map((pair) => pair.theirs.seconds));
  const [first] = pairs;
  const counted = (/** @type {number} */ count) => `${count.toLocaleString("en")} ${found}`;
  const ourSide = `${seconds(ours)}, ${counted(first.ours.metrics[found])}, ${megabytes(first.ours.memory)}`;
  const theirSide = `${rival} ${seconds(theirs)}, ${counted(first.theirs.found)}`;
  return [[`${job}, ${what}`, ourSide, theirSide, times(ours / theirs), `at most ${target}x`]];
}

/** @type {Benchmarks} */
export const BENCHMARKS = {
  retail: () =>
    mining("retail", "retail, support 0.05%", {
      task: "baskets",
      data: "baskets/retail.dat.gz",
      min_support: 0.0005,
      min_confidence: 0.5,
    }),
  chess: () =>
    mining("chess", "chess, support 70%", {
      task: "baskets",
      data: "baskets/chess.dat",
      min_support: 0.7,
      min_confidence: 0.99,
    }),
  msnbc: () =>
    mining("msnbc", "all of MSNBC, support 0.5%", {
      task: "sequences",
      data: "clickstream/msnbc990928.seq.gz",
      min_support: 0.005,
      max_length: 15,
    }),
};
