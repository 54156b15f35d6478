// Word vectors, and a classifier on document vectors.

import { writeFileSync } from "node:fs";
import { file, judged, megabytes, PREPARED, seconds } from "../measure.js";
import { inChromium, jobs } from "../ours.js";
import { python, runPython } from "../peers.js";
import { higher, race } from "../race.js";

/** The others are gensim's defaults and Kindling's: 100 dimensions, a window of 5, and 5 negative samples. */
const SETTINGS = { passes: 3, min_count: 5 };

/** gensim scores both sides. @param {import("../ours.js").Run} run */
function agreement(run) {
  writeFileSync(`${PREPARED}/vectors.txt`, run.outputs["vectors.txt"]);
  return runPython("embed", "score_ours").quality;
}

/** Kindling's time includes finding the words, and gensim's does not. @param {string} method @param {string} label */
const word2vec = (method, label) =>
  race({
    what: `word2vec on 25,000 IMDb reviews (${label}, 3 passes)`,
    files: [file("imdb-train")],
    recipe: { task: "embed", text: "review", method, subsample: 1e-4, ...SETTINGS },
    outputs: ["vectors.txt"],
    time: jobs("Learning word vectors"),
    quality: higher("WordSim-353", agreement),
    peers: [python("gensim", 1.25, "embed", method)],
  });

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  skip_gram: () => word2vec("skip_gram", "skip-gram"),
  cbow: () => word2vec("cbow", "CBOW"),
  async document_vectors() {
    const recipe = {
      task: "classify",
      target: "sentiment",
      features: [{ type: "document_vectors", columns: ["review"], method: "dbow", ...SETTINGS }],
      models: [{ type: "logistic" }],
      validation: { type: "hold_out" },
    };
    const run = await inChromium(["imdb-train", "imdb-test"].map(file), { recipe });
    return [
      [
        "Logistic regression on doc2vec's DBOW vectors alone, scored on the other 25,000 reviews",
        `AUC ${run.scored.auc.toFixed(4)}, ${seconds(jobs("Final model")(run))}, ${megabytes(run.memory)}`,
        judged("above 0.90", run.scored.auc > 0.9),
      ],
    ];
  },
};
