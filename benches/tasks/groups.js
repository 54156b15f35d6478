// Finding groups and seeing the shape, on MNIST's pixels.

import { engine, file, jobSeconds, median, megabytes, peer, repeat, seconds, times } from "../measure.js";

/** @import { Benchmarks, Row } from "../measure.js" */

/**
 * Our time includes turning the table into numbers, which the peer is handed.
 * @param {{name: string, what: string, data: string, settings: object, job: string, metric: string,
 *   show: (quality: number) => string, target: number, runs: number}} contest
 * @returns {Promise<Row[]>}
 */
async function onPixels({ name, what, data, settings, job, metric, show, target, runs }) {
  const recipe = { version: 1, data, ignore: ["digit"], standardize: false, ...settings };
  const pairs = await repeat(runs, async () => ({
    ours: await engine([file(data)], { recipe }),
    theirs: peer("groups", name),
  }));
  const own = median(pairs.map(({ ours }) => jobSeconds(ours, job)));
  const other = median(pairs.map(({ theirs }) => theirs.seconds));
  const [{ ours, theirs }] = pairs;
  const report = seconds(jobSeconds(ours, "") - jobSeconds(ours, job));
  return [
    [
      what,
      `${seconds(own)}, ${show(ours.metrics[metric])}, ${megabytes(ours.memory)}; ${report} more for the results`,
      `scikit-learn ${seconds(other)}, ${show(theirs.quality)}`,
      times(own / other),
      `at most ${target}x`,
    ],
  ];
}

/** @type {Benchmarks} */
export const BENCHMARKS = {
  k_means: () =>
    onPixels({
      name: "k_means",
      what: "k-means on MNIST's 10,000 test rows (10 groups, 10 starts)",
      data: "mnist-test",
      settings: { task: "cluster", k: 10, restarts: 10 },
      job: "k-means",
      metric: "within_squares",
      show: (squares) => `squares ${(squares / 1e9).toFixed(3)}e9`,
      target: 2,
      runs: 1,
    }),
  pca: () =>
    onPixels({
      name: "pca",
      what: "PCA to 50 components of MNIST's 60,000 rows",
      data: "mnist-train",
      settings: { task: "reduce", components: 50 },
      job: "PCA",
      metric: "total_explained_variance",
      show: (share) => `variance ${share.toFixed(5)}`,
      target: 4,
      runs: 3,
    }),
};
