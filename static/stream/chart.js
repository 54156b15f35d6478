// A line chart on a canvas, whose axes glide as points arrive.

import { element as make } from "../figures/dom.js";
import { children, write } from "./dom.js";

/** @import { Part } from "./dom.js" */
/** @import { Chart, Panel } from "./protocol.js" */

const MARGIN = { left: 46, right: 10, top: 8, bottom: 22 };
/** The share of the way to their target that the axes go in one frame. */
const GLIDE = 0.2;
const DAY = 86_400;
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 900, 1800, 3600, 10_800, 21_600, 43_200, DAY, 2 * DAY, 7 * DAY];
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const IS_STILL = matchMedia("(prefers-reduced-motion: reduce)");
const IS_DARK = matchMedia("(prefers-color-scheme: dark)");

/** 1, 2 or 5 times a power of ten, and at least this. @param {number} least */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
}

/** @param {number} low @param {number} high @param {number} step */
function multiples(low, high, step) {
  const first = Math.ceil(low / step - 1e-6);
  return Array.from(
    { length: Math.min(Math.floor(high / step + 1e-6) - first + 1, 20) },
    (_, at) => (first + at) * step,
  );
}

/** @param {number} seconds @param {number} step */
function timeText(seconds, step) {
  const text = new Date(seconds * 1000).toISOString().replace("T", " ");
  return step >= DAY ? text.slice(0, 10) : step >= 3600 ? text.slice(5, 16) : text.slice(11, step >= 60 ? 16 : 19);
}

/** Left, right, bottom and top. @param {Chart} chart */
function extent({ times, series, is_share }) {
  const figures = series.flatMap(([, figures]) => figures.filter((figure) => figure !== null));
  const [low, high] = [Math.min(0, ...figures), Math.max(0, ...figures)];
  const step = roundStep((high - low || 1) / 4);
  const [first, last] = [times[0], times[times.length - 1]];
  const [bottom, top] = is_share ? [0, 1] : [Math.floor(low / step) * step, Math.ceil(high / step) * step];
  return [first < last ? first : last - 1, last, bottom, top > bottom ? top : bottom + 1];
}

/** @param {number} value @param {Chart} chart */
const figureText = (value, { is_share }) => (is_share ? `${Math.round(value * 100)}%` : COMPACT.format(value + 0));

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Chart} chart
 * @param {{view: number[], width: number, height: number, colour: (name: string) => string, pointer?: number}} state
 * @returns {number | undefined} The point under the pointer.
 */
function paint(pen, chart, { view: [left, right, bottom, top], width, height, colour, pointer }) {
  const [wide, floor] = [width - MARGIN.left - MARGIN.right, height - MARGIN.bottom];
  const x = (/** @type {number} */ time) => MARGIN.left + ((time - left) / (right - left)) * wide;
  const y = (/** @type {number} */ value) => floor - ((value - bottom) / (top - bottom)) * (floor - MARGIN.top);
  Object.assign(pen, {
    font: "11.5px Inter, sans-serif",
    textBaseline: "middle",
    textAlign: "right",
    lineJoin: "round",
  });
  for (const value of multiples(bottom, top, chart.is_share ? 0.25 : roundStep((top - bottom) / 5))) {
    pen.fillStyle = colour("line");
    pen.fillRect(MARGIN.left, Math.round(y(value)), wide, 1);
    pen.fillStyle = colour("soft");
    pen.fillText(figureText(value, chart), MARGIN.left - 8, y(value));
  }
  const least = ((right - left) * 100) / wide;
  const step = TIME_STEPS.find((step) => step >= least) ?? roundStep(least / DAY) * DAY;
  pen.textAlign = "center";
  for (const time of multiples(left, right, step).filter((time) => x(time) < width - 32)) {
    pen.fillText(timeText(time, step), x(time), height - 7);
  }

  pen.beginPath();
  pen.rect(MARGIN.left, 0, width, floor + 2);
  pen.clip();
  pen.textAlign = "right";
  for (const [place, [time, name]] of chart.marks.entries()) {
    for (let dash = MARGIN.top; dash < floor; dash += 6) pen.fillRect(Math.round(x(time)), dash, 1, 3);
    pen.fillText(name, x(time) - 5, MARGIN.top + 9 + 14 * (place % 2));
  }
  const distances = chart.times.map((time) => Math.abs(x(time) - (pointer ?? 0)));
  const pointed = pointer === undefined ? undefined : distances.indexOf(Math.min(...distances));
  if (pointed !== undefined) pen.fillRect(x(chart.times[pointed]), MARGIN.top, 1, floor - MARGIN.top);
  pen.lineWidth = 2;
  for (const [line, [, figures]] of chart.series.entries()) {
    pen.strokeStyle = colour(`s${line + 1}`);
    pen.beginPath();
    for (const [point, figure] of figures.entries()) {
      if (figure === null) continue;
      const at = /** @type {const} */ ([x(chart.times[point]), y(figure)]);
      // A point without neighbours shows as a dash.
      if ((figures[point - 1] ?? null) === null) pen.moveTo(at[0] - 2, at[1]);
      pen.lineTo(...at);
    }
    pen.stroke();
  }
  return pointed;
}

/** @returns {Part<[string, number]>} */
function legendEntry() {
  const element = make("li");
  return {
    element,
    update([text, line]) {
      write(element, text);
      element.style.setProperty("--colour", `var(--s${line + 1})`);
    },
  };
}

/** Under the pointer, the legend gives the figures. @param {HTMLElement} legend @returns {Part<Panel>} */
export function liveChart(legend) {
  const canvas = make("canvas");
  const element = make("div", "plot", canvas);
  element.role = "img";
  const showLegend = children(legend, legendEntry);
  /** @type {Chart | undefined} */
  let chart;
  /** @type {number[] | undefined} */
  let view;
  /** @type {number | undefined} */
  let pointer;
  let [width, height, drawn, isDue] = [0, 0, "", false];

  function draw() {
    isDue = false;
    const pen = canvas.getContext("2d");
    if (!pen || !chart || width === 0) return;
    // Setting the size also clears it, and its clipping.
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    if (chart.times.length === 0) return showLegend([]);
    const [shown, target, style] = [chart, extent(chart), getComputedStyle(element)];
    const spans = [0, 0, 2, 2].map((axis) => target[axis + 1] - target[axis]);
    const gaps = target.map((edge, side) => Math.abs(edge - (view?.[side] ?? edge)) / spans[side]);
    const glides = !IS_STILL.matches && Math.max(...gaps) > 0.0005 && Math.max(...gaps) < 2;
    view = target.map((edge, side) => (glides && view ? view[side] + GLIDE * (edge - view[side]) : edge));
    pen.scale(devicePixelRatio, devicePixelRatio);
    const colour = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`);
    const pointed = paint(pen, chart, { view, width, height, colour, pointer });
    showLegend(
      chart.series.map(([name, figures], line) => {
        const figure = figures[pointed ?? -1] ?? null;
        return [figure === null ? name : `${name} ${figureText(figure, shown)}`, line];
      }),
    );
    if (glides) redraw();
  }

  function redraw() {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  }

  const gone = new AbortController();
  IS_DARK.addEventListener("change", redraw, { signal: gone.signal });
  const resizes = new ResizeObserver(([{ contentRect }]) => {
    ({ width, height } = contentRect);
    if (element.isConnected) return redraw();
    resizes.disconnect();
    gone.abort();
  });
  resizes.observe(element);
  element.onpointermove = element.onpointerleave = (event) => {
    pointer = event.type === "pointermove" ? event.offsetX : undefined;
    redraw();
  };
  return {
    element,
    update({ title, content }) {
      const fresh = JSON.stringify([title, content.chart]);
      if (fresh === drawn) return;
      [drawn, chart] = [fresh, content.chart];
      const marks = chart?.marks.map(([, name]) => name).join(", ");
      element.ariaLabel = marks ? `${title}. Marked: ${marks}` : title;
      redraw();
    },
  };
}
