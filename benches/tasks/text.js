// Classifying text.

import { file, published } from "../measure.js";
import { jobs } from "../ours.js";
import { python } from "../peers.js";
import { higher, race } from "../race.js";
import { trainsWithin } from "../tab.js";

/** scikit-learn's C = 10, for the rows that are fitted. */
const PENALTY = 1 / (10 * 24_750);

/**
 * The first model's job makes the features, and the second finds them ready. So the time of TF-IDF includes naive Bayes.
 * @param {string} what @param {object[]} features @param {string} job @param {import("../peers.js").Peer} peer
 */
const classify = (what, features, job, peer) =>
  race({
    what,
    files: ["imdb-train", "imdb-test"].map(file),
    recipe: {
      task: "classify",
      target: "sentiment",
      features,
      models: [{ type: "naive_bayes" }, { type: "logistic", penalty: PENALTY }],
      validation: { type: "hold_out", share: 0.01 },
    },
    time: jobs(job),
    quality: higher("accuracy", (run) => run.scored.accuracy),
    peers: [peer],
  });

const WORDS = [{ type: "ngrams", n: 1 }];
const scikit = (/** @type {number} */ target, /** @type {string} */ key) => python("scikit-learn", target, "text", key);

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  tf_idf_words: () => classify("TF-IDF of 25,000 IMDb reviews, words", WORDS, "Naive Bayes", scikit(0.2, "words")),
  tf_idf_pairs: () => classify("TF-IDF of those, words and pairs", [], "Naive Bayes", scikit(0.2, "pairs")),
  sparse_logistic: () => classify("Logistic regression on their words", WORDS, "Logistic", scikit(1, "logistic")),
  imdb_tab: () =>
    trainsWithin(
      1000,
      "Automatic mode on all 50,000 IMDb reviews, with one worker",
      published("text/imdb-reviews.csv.gz"),
      async () => {},
      { cores: 1 },
    ),
};
