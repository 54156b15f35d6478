// Draws the figures that are not plain HTML. The page imports this when it first needs one.

import { BarChart, BoxplotChart, GraphChart, LineChart, SankeyChart, ScatterChart } from "echarts/charts";
import {
  DataZoomSliderComponent,
  GridComponent,
  LegendComponent,
  MarkLineComponent,
  TooltipComponent,
} from "echarts/components";
import { init, use } from "echarts/core";
import { LabelLayout } from "echarts/features";
import { CanvasRenderer } from "echarts/renderers";
import { isForecast } from "./forecast.js";
import { GraphView } from "./graph.js";
import { PointMap } from "./map.js";
import { optionFor } from "./options.js";

/** @import { DescribeRow, Figure } from "../figures/figures.js" */

use([
  BarChart,
  BoxplotChart,
  GraphChart,
  LineChart,
  SankeyChart,
  LabelLayout,
  ScatterChart,
  DataZoomSliderComponent,
  GridComponent,
  MarkLineComponent,
  LegendComponent,
  TooltipComponent,
  CanvasRenderer,
]);

/** @type {Map<HTMLElement, {figure: Figure, describeRow: DescribeRow, width?: number, chart?: ReturnType<typeof init>, map?: PointMap, graph?: GraphView}>} */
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
  state.width = element.clientWidth;
  if ("map" in state.figure) {
    state.map ??= new PointMap(element, state.figure.map, state.describeRow);
    return state.map.show(state.figure.map);
  }
  if ("graph" in state.figure) {
    if (state.graph?.figure !== state.figure.graph) {
      state.graph?.dispose();
      state.graph = new GraphView(element, state.figure.graph);
    }
    return state.graph.show();
  }
  element.classList.toggle("tall", "network" in state.figure || "flow" in state.figure);
  element.classList.toggle("forecast", "plot" in state.figure && isForecast(state.figure.plot));
  state.chart ??= init(element);
  if (state.chart.getWidth() !== element.clientWidth) state.chart.resize();
  state.chart.setOption(optionFor(state.figure, element), { notMerge: true });
}

/** @param {HTMLElement} element */
function redraw(element) {
  if (stale.size === 0) requestAnimationFrame(drawNext);
  stale.add(element);
}

const resizes = new ResizeObserver((changes) => {
  for (const { target } of changes) {
    const element = /** @type {HTMLElement} */ (target);
    if (shown.get(element)?.width !== element.clientWidth) redraw(element);
  }
});
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => [...shown.keys()].forEach(redraw));

/** @param {HTMLElement} element @param {Figure} figure @param {DescribeRow} describeRow */
export function draw(element, figure, describeRow) {
  if (!shown.has(element)) resizes.observe(element);
  shown.set(element, { ...shown.get(element), figure, describeRow });
  redraw(element);
}

/** @param {HTMLElement} element */
export function erase(element) {
  resizes.unobserve(element);
  shown.get(element)?.chart?.dispose();
  shown.get(element)?.map?.dispose();
  shown.get(element)?.graph?.dispose();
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
    chart.setOption(optionFor({ plot: { x: axis, y: axis, series } }, document.body));
    chart.dispose();
  });
}
