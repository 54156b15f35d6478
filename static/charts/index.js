// Draws the figures that have axes. The page imports this when it first needs one.

import { BarChart, BoxplotChart, LineChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendComponent, TooltipComponent } from "echarts/components";
import { init, use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";
import { optionFor } from "./options.js";

/** @import { Figure } from "./figures.js" */

use([
  BarChart,
  BoxplotChart,
  LineChart,
  ScatterChart,
  GridComponent,
  LegendComponent,
  TooltipComponent,
  CanvasRenderer,
]);

/** @type {Map<HTMLElement, {figure: Figure, chart?: ReturnType<typeof init>}>} */
const shown = new Map();
/** @type {Set<HTMLElement>} */
const stale = new Set();

/** One chart a frame, so that a page of them never makes a long task. */
function drawNext() {
  const [element] = stale;
  stale.delete(element);
  if (stale.size > 0) requestAnimationFrame(drawNext);
  const state = shown.get(element);
  if (!state || element.clientWidth === 0) return;
  state.chart ??= init(element);
  if (state.chart.getWidth() !== element.clientWidth) state.chart.resize();
  state.chart.setOption(optionFor(state.figure, getComputedStyle(element)), { notMerge: true });
}

/** @param {HTMLElement} element */
function redraw(element) {
  if (stale.size === 0) requestAnimationFrame(drawNext);
  stale.add(element);
}

const resizes = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    const element = /** @type {HTMLElement} */ (target);
    if (shown.get(element)?.chart?.getWidth() !== element.clientWidth) redraw(element);
  }
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => [...shown.keys()].forEach(redraw));

/** @param {HTMLElement} element @param {Figure} figure */
export function draw(element, figure) {
  if (!shown.has(element)) resizes.observe(element);
  shown.set(element, { ...shown.get(element), figure });
  redraw(element);
}

/** @param {HTMLElement} element */
export function erase(element) {
  resizes.unobserve(element);
  shown.get(element)?.chart?.dispose();
  shown.delete(element);
}

// The first chart of each kind takes longest, while its code is compiled. So each is rehearsed unseen.
for (const mark of /** @type {const} */ (["line", "dots"])) {
  setTimeout(() => {
    const axis = /** @type {const} */ ({ label: "", scale: "linear" });
    const series = ["a", "b"].map((name) => ({
      name,
      mark,
      points: /** @type {[number, number][]} */ ([
        [0, 0],
        [1, 1],
      ]),
    }));
    const chart = init(document.createElement("div"), null, { width: 200, height: 200 });
    chart.setOption(optionFor({ plot: { x: axis, y: axis, series } }, getComputedStyle(document.body)));
    chart.dispose();
  });
}
