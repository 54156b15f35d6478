// Classifying text.

import { engine, file, jobSeconds, megabytes, peer, published, seconds, times } from "../measure.js";
import { inTab, open, train } from "../tab.js";

/** @import { Benchmarks, Row } from "../measure.js" */

/** scikit-learn's C = 10, for the rows that are fitted. */
const PENALTY = 1 / (10 * 24_750);

/**
 * The first model's job makes the features, and the second finds them ready. So the time of TF-IDF includes naive Bayes.
 * @param {"words" | "pairs"} name @param {string} what @param {object[]} features @returns {Promise<Row[]>}
 */
async function classify(name, what, features) {
  const recipe = {
    version: 1,
    task: "classify",
    data: "imdb",
    target: "sentiment",
    features,
    models: [{ type: "naive_bayes" }, { type: "logistic", penalty: PENALTY }],
    validation: { type: "hold_out", share: 0.01 },
  };
  const ours = await engine(["imdb-train", "imdb-test"].map(file), { recipe });
  const theirs = peer("text", name);
  const [tfIdf, logistic] = ["Naive Bayes", "Logistic regression"].map((label) => jobSeconds(ours, label));
  return [
    [
      `TF-IDF of 25,000 IMDb reviews, ${what}`,
      seconds(tfIdf),
      `scikit-learn ${seconds(theirs.tfIdf)}`,
      times(tfIdf / theirs.tfIdf),
      "at most 0.25x",
    ],
    [
      "Logistic regression on it",
      `${seconds(logistic)}, accuracy ${ours.scored.accuracy.toFixed(4)}`,
      `scikit-learn ${seconds(theirs.logistic)}, accuracy ${theirs.accuracy.toFixed(4)}`,
      times(logistic / theirs.logistic),
      "at most 1x",
    ],
  ];
}

/** @type {Benchmarks} */
export const BENCHMARKS = {
  tf_idf_words: () => classify("words", "words", [{ type: "ngrams", n: 1 }]),
  tf_idf_pairs: () => classify("pairs", "words and pairs", []),
  imdb_tab: () =>
    inTab(
      async (page, peakMemory) => {
        await open(page, published("text/imdb-reviews.csv.gz"));
        const [time, peak] = [seconds(await train(page)), `${megabytes(await peakMemory())} in the tab`];
        return [
          ["Automatic mode on all 50,000 reviews, in the page, with one worker", time, "", peak, "at most 1,000 MB"],
        ];
      },
      { cores: 1 },
    ),
};
