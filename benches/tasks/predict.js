// The learners that predict.

import { file } from "../measure.js";
import { jobs } from "../ours.js";
import { browser, python, rust } from "../peers.js";
import { higher, race } from "../race.js";
import { setUp, trainsWithin } from "../tab.js";

const AUC = higher("AUC", (run) => run.scored.auc);
const ACCURACY = higher("accuracy", (run) => run.scored.accuracy);
const TARGETS = { adult: "income", million: "kind", mnist: "digit" };

/**
 * The timed fit is the last, on all the rows. The one before it, which validates, is kept short.
 * @param {string} what @param {keyof typeof TARGETS} data @param {object} model @param {import("../peers.js").Peer[]} peers */
const learner = (what, data, model, peers) =>
  race({
    what,
    files: [`${data}-train`, `${data}-test`].map(file),
    recipe: { task: "classify", target: TARGETS[data], models: [model], validation: { type: "hold_out", share: 0.9 } },
    time: jobs("Final model"),
    quality: data === "mnist" ? ACCURACY : AUC,
    peers,
  });

/** @param {string} what @param {keyof typeof TARGETS} data */
const boosted = (what, data) =>
  learner(what, data, { type: "boosted_trees", trees: 100, leaves: 31, learning_rate: 0.1, min_leaf_rows: 20 }, [
    python("LightGBM", 1.25, "predict", `boosted_${data}`),
    // It fails to load a million rows.
    ...(data === "million" ? [] : [browser("ml-xgboost", 0.33, "xgboost", data)]),
    browser("ydf-training", 0.33, "ydf", data),
  ]);

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  boosted_adult: () => boosted("Boosted trees on Adult (100 trees, 31 leaves)", "adult"),
  boosted_million: () => boosted("Boosted trees on a million simulated rows of 20 numbers", "million"),
  forest: () =>
    learner("Random forest on MNIST (50 trees, depth 30)", "mnist", { type: "random_forest", trees: 50 }, [
      python("scikit-learn", 0.4, "predict", "forest"),
      rust("smartcore", "forest"),
    ]),
  // The penalty is scikit-learn's C = 1.
  logistic: () =>
    learner(
      "Logistic regression on MNIST (at most 100 rounds)",
      "mnist",
      { type: "logistic", penalty: 1 / 60_000, rounds: 100 },
      [python("scikit-learn", 1, "predict", "logistic"), rust("smartcore", "logistic")],
    ),
  neural_net: () =>
    learner(
      "Neural net on MNIST (128 units, 5 passes, batches of 200)",
      "mnist",
      { type: "neural_net", layers: [128], passes: 5, batch_rows: 200, dropout: 0, learning_rate: 0.002 },
      [python("scikit-learn", 3, "predict", "neural_net"), browser("TensorFlow.js", 0.7, "tensorflow", "mnist")],
    ),
  mnist_tab: () =>
    trainsWithin(1500, "Logistic regression, a forest and a net on all of MNIST", file("mnist-train"), (page) =>
      setUp(page, ["Logistic regression", "Random forest", "Neural net"], "Automatic"),
    ),
};
