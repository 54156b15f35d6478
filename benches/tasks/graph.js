// Networks. Kindling's time includes building the graph from the table, and NetworkX's does not.

import { engine, file, jobSeconds, median, megabytes, peer, published, repeat, seconds, times } from "../measure.js";
import { chooseTask, inTab, open, train } from "../tab.js";

const FACEBOOK = "graphs/facebook_combined.txt";
const recipe = { version: 1, task: "graph", data: "edges" };

/** @param {{jobs: {label: string, seconds: number}[]}} run @param {string[]} labels */
const total = (run, labels) => labels.reduce((sum, label) => sum + jobSeconds(run, label), 0);

/** Runs in the page: the milliseconds of each frame while the picture is moved, and until it is painted anew. @param {HTMLElement} canvas */
async function frameTimes(canvas) {
  const frames = [];
  for (let last = performance.now(); frames.length < 120 || canvas.ariaBusy === "true"; ) {
    const key = ["+", "ArrowLeft", "-", "ArrowRight"][frames.length % 4];
    if (frames.length < 120) canvas.dispatchEvent(new KeyboardEvent("keydown", { key }));
    await new Promise(requestAnimationFrame);
    frames.push(performance.now() - last);
    last = performance.now();
  }
  return frames;
}

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  async network() {
    const runs = await repeat(3, () => engine([published(FACEBOOK)], { recipe }));
    const theirs = peer("graph", "facebook");
    const ours = median(runs.map((run) => total(run, ["Communities", "PageRank", "Shortest paths"])));
    const whole = median(runs.map((run) => total(run, [""])));
    return [
      [
        "Every centrality and the communities of the Facebook graph, 88,234 edges",
        `${seconds(ours)}, modularity ${runs[0].metrics.modularity.toFixed(3)}; the whole run ${seconds(whole)}`,
        `NetworkX ${seconds(theirs.seconds)}, modularity ${theirs.quality.toFixed(3)}`,
        times(ours / theirs.seconds),
        "at most 0.05x",
      ],
    ];
  },

  async network_picture() {
    const frames = await inTab(async (page) => {
      await open(page, published(FACEBOOK));
      await chooseTask(page, "Explore a network");
      await train(page);
      await page.getByRole("combobox", { name: "Show", exact: true }).selectOption("All nodes");
      return page.locator(".graph canvas[aria-busy=false]").evaluate(frameTimes);
    });
    const [usual, longest] = [median(frames), Math.max(...frames)].map((time) => `${Math.round(time)} ms`);
    return [
      [
        "Moving and zooming its picture, with every edge",
        `${usual} a frame`,
        "",
        `the longest ${longest}`,
        "interactive",
      ],
    ];
  },

  async network_memory() {
    const run = await engine([file("edges")], { recipe });
    const ours = `the whole run ${seconds(total(run, [""]))}, with PageRank, eigenvector and Katz in ${seconds(jobSeconds(run, "PageRank"))}`;
    return [
      [
        "A simulated network of five million edges, betweenness sampled",
        ours,
        "",
        megabytes(run.memory),
        "within 1 GB",
      ],
    ];
  },
};
