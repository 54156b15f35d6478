// ALS on MovieLens, and ten million ratings in the page.

import { readFileSync } from "node:fs";
import { engine, file, jobSeconds, median, megabytes, peer, repeat, seconds, times } from "../measure.js";
import { chooseTask, inTab, open, train } from "../tab.js";

const RECIPE = { version: 1, task: "recommend", data: "movielens", user: "user", item: "item" };

/** The rows of a CSV file without quoted cells, by their first cell. @param {string} text */
function byUser(text) {
  /** @type {Map<string, string[][]>} */
  const rows = new Map();
  for (const line of text.trim().split("\n").slice(1)) {
    const cells = line.split(",");
    rows.set(cells[0], [...(rows.get(cells[0]) ?? []), cells]);
  }
  return rows;
}

/** Against the held-back rows, as the peer's is. @param {string} recommendations */
function ndcg(recommendations) {
  const [offered, wanted] = [recommendations, readFileSync(file("movielens-test"), "utf8")].map(byUser);
  const gain = (/** @type {boolean[]} */ hits) =>
    hits.reduce((sum, hit, at) => sum + Number(hit) / Math.log2(at + 2), 0);
  const scores = [...wanted].map(([user, rows]) => {
    const hits = (offered.get(user) ?? []).map(([, , item]) => rows.some((row) => row[1] === item));
    return gain(hits) / gain(rows.slice(0, 10).map(() => true));
  });
  return scores.reduce((sum, score) => sum + score) / scores.length;
}

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  async implicit_als() {
    const recipe = { ...RECIPE, rank: [64], regularization: [40], alpha: [3], iterations: 15 };
    const runs = await repeat(3, async () => ({
      ours: await engine([file("movielens-train")], { recipe, outputs: ["recommendations.csv"] }),
      theirs: peer("recommend", "implicit_als"),
    }));
    const ours = median(runs.map((run) => jobSeconds(run.ours, "Learning tastes")));
    const theirs = median(runs.map((run) => run.theirs.seconds));
    return [
      [
        "Implicit ALS on MovieLens 100K (rank 64, 15 iterations)",
        `${seconds(ours)}, NDCG@10 ${ndcg(runs[0].ours.outputs["recommendations.csv"]).toFixed(4)}`,
        `implicit ${seconds(theirs)}, NDCG@10 ${runs[0].theirs.quality.toFixed(4)}`,
        times(ours / theirs),
        "at most 1.5x",
      ],
    ];
  },
  async explicit_als() {
    // Spark's penalty grows with each user's and item's ratings and Kindling's does not, so each has its own value.
    const recipe = {
      ...RECIPE,
      rating: "rating",
      order_by: "rating",
      rank: [20],
      regularization: [13],
      iterations: 10,
    };
    const run = await engine([file("movielens-train"), file("movielens-test")], { recipe });
    const [ours, theirs] = [jobSeconds(run, "Learning ratings"), peer("recommend", "explicit_als")];
    return [
      [
        "Explicit ALS on MovieLens 100K (rank 20, 10 iterations)",
        `${seconds(ours)}, RMSE ${run.scored.rmse.toFixed(4)}`,
        `Spark ${seconds(theirs.seconds)}, RMSE ${theirs.quality.toFixed(4)}`,
        times(ours / theirs.seconds),
        "at most 0.1x",
      ],
    ];
  },
  ratings_tab: () =>
    inTab(async (page, peakMemory) => {
      await open(page, file("ratings-10m"));
      await chooseTask(page, "Recommend");
      const [time, peak] = [seconds(await train(page)), `${megabytes(await peakMemory())} in the tab`];
      return [["Ten million ratings with the default settings, in the page", time, "", peak, "at most 1,500 MB"]];
    }),
};
