// Odd rows.

import { engine, file, jobSeconds, median, peer, repeat, seconds, times } from "../measure.js";

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  async isolation_forest() {
    const recipe = { version: 1, task: "anomalies", data: "readings", label: "kind" };
    const runs = await repeat(3, async () => ({
      own: await engine([file("readings")], { recipe }),
      other: peer("anomalies", "isolation_forest"),
    }));
    const ours = median(runs.map(({ own }) => jobSeconds(own, "Isolation forest")));
    const theirs = median(runs.map(({ other }) => other.seconds));
    return [
      [
        "Isolation forest (100 trees): fitting and scoring 200,000 simulated rows of 10 numbers",
        `${seconds(ours)}, AUC ${runs[0].own.metrics.auc.toFixed(3)}`,
        `scikit-learn ${seconds(theirs)}, AUC ${runs[0].other.quality.toFixed(3)}`,
        times(ours / theirs),
        "at most 0.5x",
      ],
    ];
  },
};
