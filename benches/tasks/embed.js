// Word vectors, and a classifier on document vectors.

import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { engine, file, jobSeconds, megabytes, peer, seconds, times } from "../measure.js";

/** @import { Benchmarks, Row } from "../measure.js" */

/** The others are gensim's defaults and Kindling's: 100 dimensions, a window of 5, and 5 negative samples. */
const SETTINGS = { passes: 3, min_count: 5 };

/** Kindling's time includes finding the words, and gensim's does not. @param {string} method @param {string} label @returns {Promise<Row>} */
async function word2vec(method, label) {
  const recipe = { version: 1, task: "embed", data: "imdb", text: "review", method, subsample: 1e-4, ...SETTINGS };
  const ours = await engine([file("imdb-train")], { recipe, outputs: ["vectors.txt"] });
  writeFileSync(`${dirname(file("imdb-train"))}/vectors.txt`, ours.outputs["vectors.txt"]);
  const [time, theirs] = [jobSeconds(ours, "Learning word vectors"), peer("embed", method)];
  return [
    `word2vec on 25,000 IMDb reviews (${label}, 3 passes)`,
    `${seconds(time)}, WordSim-353 ${theirs.ourQuality.toFixed(3)}, ${megabytes(ours.memory)}`,
    `gensim ${seconds(theirs.seconds)}, WordSim-353 ${theirs.quality.toFixed(3)}`,
    times(time / theirs.seconds),
    "at most 1.5x",
  ];
}

/** @param {string} method @param {string} label @returns {Promise<Row>} */
async function classifier(method, label) {
  const recipe = {
    version: 1,
    task: "classify",
    data: "imdb",
    target: "sentiment",
    features: [{ type: "document_vectors", columns: ["review"], method, ...SETTINGS }],
    models: [{ type: "logistic" }],
    validation: { type: "hold_out" },
  };
  const ours = await engine(["imdb-train", "imdb-test"].map(file), { recipe });
  return [
    `Logistic regression on ${label} alone, scored on the other 25,000 reviews`,
    `${seconds(jobSeconds(ours, "Final model"))}, ${megabytes(ours.memory)}`,
    "",
    `AUC ${ours.scored.auc.toFixed(4)}`,
    "above 0.90",
  ];
}

/** @type {Benchmarks} */
export const BENCHMARKS = {
  word2vec: async () => [await word2vec("skip_gram", "skip-gram"), await word2vec("cbow", "CBOW")],
  document_vectors: async () => [await classifier("dbow", "doc2vec's DBOW vectors")],
};
