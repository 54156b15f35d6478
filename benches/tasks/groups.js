// Finding groups and seeing the shape, on MNIST's pixels.

import { file } from "../measure.js";
import { jobs } from "../ours.js";
import { browser, python, rust } from "../peers.js";
import { higher, lower, race } from "../race.js";

const PIXELS = { ignore: ["digit"], standardize: false };

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  k_means: () =>
    race({
      what: "k-means on MNIST's 10,000 test rows (10 groups, 10 starts)",
      files: [file("mnist-test")],
      recipe: { task: "cluster", k: 10, restarts: 10, ...PIXELS },
      time: jobs("k-means"),
      quality: lower("squares", (run) => run.metrics.within_squares),
      peers: [
        python("scikit-learn", 1.5, "groups", "k_means"),
        browser("ml-kmeans", 0.1, "kmeans", "mnist"),
        rust("smartcore", "k_means"),
      ],
    }),
  pca: () =>
    race({
      what: "PCA to 50 components of MNIST's 60,000 rows",
      files: [file("mnist-train")],
      recipe: { task: "reduce", components: 50, ...PIXELS },
      time: jobs("PCA"),
      quality: higher("variance", (run) => run.metrics.total_explained_variance),
      peers: [python("scikit-learn", 4, "groups", "pca"), rust("smartcore", "pca")],
    }),
};
