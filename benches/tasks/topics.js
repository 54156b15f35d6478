// Topics of headlines.

import { engine, file, jobSeconds, megabytes, peer, seconds, times } from "../measure.js";
import { chooseTask, inTab, open, train } from "../tab.js";

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  async lda() {
    const recipe = {
      version: 1,
      task: "topics",
      data: "headlines",
      text: "text",
      language: "none",
      k: 30,
      iterations: 200,
    };
    const [ours, theirs] = [await engine([file("headline-words")], { recipe }), peer("topics", "lda")];
    const time = jobSeconds(ours, "Finding the topics");
    return [
      [
        "LDA on 74,000 headlines (30 topics, 200 sweeps)",
        `${seconds(time)}, NPMI ${ours.metrics.coherence.toFixed(3)}`,
        `tomotopy ${seconds(theirs.seconds)}, NPMI ${theirs.quality.toFixed(3)}`,
        times(time / theirs.seconds),
        "at most 1x",
      ],
    ];
  },
  lda_tab: () =>
    inTab(async (page, peakMemory) => {
      await open(page, file("headlines-million"));
      await chooseTask(page, "Find topics");
      await page.getByLabel("Topics", { exact: true }).fill("30");
      const time = seconds(await train(page));
      const trained = `${megabytes(await peakMemory())} in the tab`;
      await page.getByRole("link", { name: "Rows", exact: true }).click();
      await page.getByRole("table", { name: "Result" }).getByText("topic_1_percent").waitFor();
      return [
        ["30 topics on a million headlines (the 74,000, repeated), in the page", time, "", trained, "at most 1,000 MB"],
        ["The same, once every headline's mix is opened", "", "", `${megabytes(await peakMemory())} in the tab`, ""],
      ];
    }),
};
