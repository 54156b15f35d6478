// Odd rows.

import { file } from "../measure.js";
import { jobs } from "../ours.js";
import { python } from "../peers.js";
import { higher, race } from "../race.js";

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  isolation_forest: () =>
    race({
      what: "Isolation forest (100 trees): fitting and scoring 200,000 simulated rows",
      files: [file("readings")],
      recipe: { task: "anomalies", label: "kind" },
      time: jobs("Isolation forest"),
      quality: higher("AUC", (run) => run.metrics.auc, 0.01),
      peers: [python("scikit-learn", 0.4, "anomalies", "isolation_forest")],
    }),
};
