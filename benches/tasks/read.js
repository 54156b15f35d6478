// Reading a large CSV file, and scrolling through it.

import { statSync } from "node:fs";
import { file, megabytes, seconds } from "../measure.js";
import { python } from "../peers.js";
import { race, same } from "../race.js";
import { inTab, open } from "../tab.js";

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  read: () =>
    race({
      what: `Reading a ${megabytes(statSync(file("orders-100")).size)} CSV`,
      files: [file("orders-100")],
      time: (run) => run.readSeconds,
      quality: same("rows", (run) => run.rows),
      peers: [python("pandas", 0.7, "predict", "read_csv")],
    }),
  read_tab: () =>
    inTab(async (page, peakMemory) => {
      const start = performance.now();
      await open(page, file("orders-500"));
      const result = `${seconds((performance.now() - start) / 1000)}, ${megabytes(await peakMemory())} in the tab`;
      return [[`A ${megabytes(statSync(file("orders-500")).size)} CSV, until Train is offered`, result, "opens"]];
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
      return [["Scrolling 1.3 million rows", `${Math.round(frames)} frames a second`, "smooth"]];
    }),
};
