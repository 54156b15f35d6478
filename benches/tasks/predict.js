// Reading, the learners that predict, and the page around them.

import { readFileSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { engine, file, jobSeconds, median, megabytes, peer, repeat, seconds, times } from "../measure.js";
import { inTab, open, SITE, setUp, train } from "../tab.js";

/** @import { Benchmarks, Row } from "../measure.js" */

/**
 * @param {{name: string, what: string, data: "adult" | "mnist", model: object, rival: string, target: number, runs: number}} contest
 * @returns {Promise<Row[]>}
 */
async function learner({ name, what, data, model, rival, target, runs }) {
  const [column, metric, label] = data === "adult" ? ["income", "auc", "AUC"] : ["digit", "accuracy", "accuracy"];
  const recipe = {
    version: 1,
    task: "classify",
    data,
    target: column,
    models: [model],
    validation: { type: "hold_out" },
  };
  const pairs = await repeat(runs, async () => ({
    ours: await engine([`${data}-train`, `${data}-test`].map(file), { recipe }),
    theirs: peer("predict", name),
  }));
  const [ours, theirs] = [
    median(pairs.map((pair) => jobSeconds(pair.ours, "Final model"))),
    median(pairs.map((pair) => pair.theirs.seconds)),
  ];
  const [{ ours: own, theirs: other }] = pairs;
  const ourSide = `${seconds(ours)}, ${label} ${own.scored[metric].toFixed(4)}, ${megabytes(own.memory)}`;
  return [
    [
      what,
      ourSide,
      `${rival} ${seconds(theirs)}, ${label} ${other.quality.toFixed(4)}`,
      times(ours / theirs),
      `at most ${target}x`,
    ],
  ];
}

/** @type {Benchmarks} */
export const BENCHMARKS = {
  async read() {
    const runs = await repeat(5, async () => ({
      large: await engine([file("orders-100")]),
      small: await engine([file("orders-10")]),
      pandas: peer("predict", "read_csv"),
    }));
    const [large, small] = [
      median(runs.map((run) => run.large.readSeconds)),
      median(runs.map((run) => run.small.readSeconds)),
    ];
    const [pandas, size, { memory }] = [
      median(runs.map((run) => run.pandas.seconds)),
      statSync(file("orders-100")).size,
      runs[0].large,
    ];
    const largest = await inTab(async (page, peakMemory) => {
      const start = performance.now();
      await open(page, file("orders-500"));
      return `${seconds((performance.now() - start) / 1000)}, ${megabytes(await peakMemory())} in the tab`;
    });
    return [
      [
        `Reading a ${megabytes(size)} CSV`,
        seconds(large),
        `pandas ${seconds(pandas)}`,
        times(large / pandas),
        "at most 1x",
      ],
      ["Its memory against the file's size", megabytes(memory), "", times(memory / size), "at most 3x"],
      ["Its time against a tenth of the rows", seconds(small), "", times(large / small), "at most 12x"],
      [`A ${megabytes(statSync(file("orders-500")).size)} CSV, until Train is offered`, largest, "", "", "opens"],
    ];
  },
  boosted_trees: () =>
    learner({
      name: "boosted_trees",
      what: "Boosted trees on Adult (100 trees, 31 leaves)",
      data: "adult",
      model: { type: "boosted_trees", trees: 100, leaves: 31, learning_rate: 0.1 },
      rival: "LightGBM",
      target: 2,
      runs: 5,
    }),
  forest: () =>
    learner({
      name: "forest",
      what: "Random forest on MNIST (50 trees, depth 30)",
      data: "mnist",
      model: { type: "random_forest", trees: 50, max_depth: 30 },
      rival: "scikit-learn",
      target: 0.5,
      runs: 1,
    }),
  logistic: () =>
    learner({
      name: "logistic",
      what: "Logistic regression on MNIST",
      data: "mnist",
      model: { type: "logistic" },
      rival: "scikit-learn",
      target: 1.5,
      runs: 1,
    }),
  neural_net: () =>
    learner({
      name: "neural_net",
      what: "Neural net on MNIST (128 units)",
      data: "mnist",
      model: { type: "neural_net", layers: [128] },
      rival: "scikit-learn",
      target: 4,
      runs: 1,
    }),
  mnist_tab: () =>
    inTab(async (page, peakMemory) => {
      await open(page, file("mnist-train"));
      await setUp(page, ["Logistic regression", "Random forest", "Neural net"], "Automatic");
      const [time, peak] = [seconds(await train(page)), `${megabytes(await peakMemory())} in the tab`];
      return [
        ["Logistic regression, a forest and a net on all of MNIST, in the page", time, "", peak, "at most 1,500 MB"],
      ];
    }),
  async workers() {
    const withCores = (/** @type {number} */ cores) =>
      inTab(
        async (page) => {
          await open(page, file("adult-train"));
          await setUp(page, ["Boosted trees", "Random forest"], "Cross-validation");
          await page.getByLabel("Folds").fill("10");
          return train(page);
        },
        { cores },
      );
    const runs = await repeat(3, async () => [await withCores(1), await withCores(2)]);
    const [one, two] = [0, 1].map((side) => median(runs.map((run) => run[side])));
    return [
      [
        "10-fold cross-validation on Adult, two workers",
        seconds(two),
        `one worker ${seconds(one)}`,
        `${times(one / two)} faster`,
        "at least 1.6x",
      ],
    ];
  },
  page: () =>
    inTab(async (page) => {
      await page.getByRole("button", { name: "Predict a class" }).waitFor();
      await page.waitForLoadState("networkidle");
      const loaded = await page.evaluate(() =>
        performance.getEntriesByType("resource").map(({ name }) => new URL(name).pathname),
      );
      const size = [...new Set([...loaded, "/index.html"])].reduce(
        (sum, path) => sum + gzipSync(readFileSync(`${SITE}${path}`)).length,
        0,
      );

      await open(page, file("adult-train"));
      const stops = await repeat(5, async () => {
        await page.getByRole("button", { name: "Train", exact: true }).click();
        await page.getByRole("img", { name: "Learning curve" }).waitFor();
        await page.waitForTimeout(1500);
        return page.getByRole("button", { name: "Stop" }).evaluate(async (/** @type {HTMLElement} */ stop) => {
          const start = performance.now();
          stop.click();
          do await new Promise(requestAnimationFrame);
          while (stop.isConnected);
          return performance.now() - start;
        });
      });
      const longTasks = await page.evaluateHandle(() => {
        const durations = [0];
        new PerformanceObserver((tasks) => durations.push(...tasks.getEntries().map((task) => task.duration))).observe({
          type: "longtask",
        });
        return durations;
      });
      const time = await train(page);
      await page.getByRole("link", { name: "adult-train.csv" }).click();
      await page.getByRole("combobox", { name: "Column to predict" }).selectOption("age");
      await train(page);
      const longest = Math.max(...(await longTasks.jsonValue()));
      return [
        ["First screen, gzipped", "", "", `${Math.round(size / 1000)} KB`, "at most 700 KB"],
        ["From Stop to a page that can train again", "", "", `${Math.round(Math.max(...stops))} ms`, "at most 200 ms"],
        [
          "Longest main-thread task in automatic mode on Adult, for income and then for age",
          `${seconds(time)} for income`,
          "",
          longest ? `${longest} ms` : "under 50 ms",
          "at most 100 ms",
        ],
      ];
    }),
  grid: () =>
    inTab(async (page) => {
      await open(page, file("orders-100"));
      const frames = await page.getByRole("region", { name: "Rows" }).evaluate(async (grid) => {
        const stamps = [];
        for (let frame = 0; frame < 300; frame++) {
          grid.scrollTop += 60;
          stamps.push(await new Promise(requestAnimationFrame));
        }
        return (stamps.length - 1) / ((stamps[stamps.length - 1] - stamps[0]) / 1000);
      });
      return [["Scrolling 1.3 million rows", "", "", `${Math.round(frames)} frames a second`, "smooth"]];
    }),
};
