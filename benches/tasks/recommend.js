// ALS on MovieLens, and ten million ratings in the page.

import { readFileSync } from "node:fs";
import { file } from "../measure.js";
import { jobs } from "../ours.js";
import { python } from "../peers.js";
import { higher, lower, race } from "../race.js";
import { chooseTask, trainsWithin } from "../tab.js";

const RECIPE = { task: "recommend", user: "user", item: "item" };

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
  implicit_als: () =>
    race({
      what: "Implicit ALS on MovieLens 100K (rank 64, 15 iterations)",
      files: [file("movielens-train")],
      recipe: { ...RECIPE, rank: [64], regularization: [40], alpha: [3], iterations: 15 },
      outputs: ["recommendations.csv"],
      time: jobs("Learning tastes"),
      quality: higher("NDCG@10", (run) => ndcg(run.outputs["recommendations.csv"])),
      peers: [python("implicit", 1.25, "recommend", "implicit_als")],
    }),
  // Spark's penalty grows with each user's and item's ratings and Kindling's does not, so each has its own value.
  explicit_als: () =>
    race({
      what: "Explicit ALS on MovieLens 100K (rank 20, 10 iterations)",
      files: ["movielens-train", "movielens-test"].map(file),
      recipe: { ...RECIPE, rating: "rating", order_by: "rating", rank: [20], regularization: [13], iterations: 10 },
      time: jobs("Learning ratings"),
      quality: lower("RMSE", (run) => run.scored.rmse),
      peers: [python("Spark", 0.1, "recommend", "explicit_als")],
    }),
  ratings_tab: () =>
    trainsWithin(1500, "Ten million ratings with the default settings", file("ratings-10m"), (page) =>
      chooseTask(page, "Recommend"),
    ),
};
