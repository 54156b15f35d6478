// Networks. Kindling's time includes building the graph from the table, and NetworkX's does not.

import { file, judged, median, megabytes, published, seconds } from "../measure.js";
import { inChromium, jobs } from "../ours.js";
import { python } from "../peers.js";
import { higher, race } from "../race.js";
import { chooseTask, inTab, open, train } from "../tab.js";

const FACEBOOK = "graphs/facebook_combined.txt";
const recipe = { task: "graph" };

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
  network: () =>
    race({
      what: "Every centrality and the communities of the Facebook graph, 88,234 edges",
      files: [published(FACEBOOK)],
      recipe,
      time: jobs("Communities", "PageRank", "Shortest paths"),
      quality: higher("modularity", (run) => run.metrics.modularity),
      peers: [python("NetworkX", 0.05, "graph", "facebook")],
    }),

  async network_picture() {
    const frames = await inTab(async (page) => {
      await open(page, published(FACEBOOK));
      await chooseTask(page, "Explore a network");
      await train(page);
      await page.getByRole("combobox", { name: "Show", exact: true }).selectOption("All nodes");
      return page.locator(".graph canvas[aria-busy=false]").evaluate(frameTimes);
    });
    const [usual, longest] = [median(frames), Math.max(...frames)].map((time) => `${Math.round(time)} ms`);
    const result = `${usual} a frame, the longest ${longest}`;
    return [["Moving and zooming the Facebook graph, with every edge", result, "interactive"]];
  },

  async network_memory() {
    const run = await inChromium([file("edges")], { recipe });
    const [whole, ranks] = [jobs(""), jobs("PageRank")].map((time) => seconds(time(run)));
    const result = `${megabytes(run.memory)}; ${whole}, of which PageRank, eigenvector and Katz take ${ranks}`;
    const target = judged("at most 1,000 MB", run.memory <= 1e9);
    return [["A simulated network of five million edges, betweenness sampled", result, target]];
  },
};
