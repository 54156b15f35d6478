// Topics of headlines.

import { file } from "../measure.js";
import { jobs } from "../ours.js";
import { python } from "../peers.js";
import { higher, race } from "../race.js";
import { chooseTask, trainsWithin } from "../tab.js";

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  lda: () =>
    race({
      what: "LDA on 74,000 headlines (30 topics, 200 sweeps)",
      files: [file("headline-words")],
      recipe: { task: "topics", text: "text", language: "none", k: 30, iterations: 200 },
      time: jobs("Finding the topics"),
      quality: higher("NPMI", (run) => run.metrics.coherence),
      peers: [python("tomotopy", 1, "topics", "lda")],
    }),
  lda_tab: () =>
    trainsWithin(
      1000,
      "30 topics on a million headlines (the 74,000, repeated)",
      file("headlines-million"),
      async (page) => {
        await chooseTask(page, "Find topics");
        await page.getByLabel("Topics", { exact: true }).fill("30");
      },
    ),
};
