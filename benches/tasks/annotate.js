// Marking up film reviews. Kindling's time includes loading its models and checking the spelling, and the peer's does not.

import { file } from "../measure.js";
import { jobs } from "../ours.js";
import { browser } from "../peers.js";
import { race, same } from "../race.js";

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  annotate: () =>
    race({
      what: "Marking up 5,000 IMDb reviews, and writing the tables",
      files: [file("reviews-to-mark")],
      recipe: { task: "annotate", text: "review" },
      time: jobs(""),
      // Each side has its own rules for hyphens and runs of full stops.
      quality: same("tokens", (run) => run.metrics.tokens, 0.05),
      peers: [browser("wink-nlp", 1, "wink", "reviews-to-mark")],
    }),
};
