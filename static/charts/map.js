// A map of many points, to zoom into and to hover over. ECharts' large mode can neither colour nor name single points.

import { element } from "../figures/dom.js";
import { spell, themeOf } from "./axes.js";
import { colourAt, legendOf, paletteOf } from "./colours.js";
import { floats, span } from "./floats.js";
import { steeredCanvas, zoomButtons } from "./steering.js";

/** @import { DescribeRow, MapFigure } from "../figures/figures.js" */
/** @typedef {[left: number, bottom: number, right: number, top: number]} Extent */

const MARGIN = 0.04;
const HOVER_PIXELS = 14;
const MAX_NAMES = 160;
/** Up to here a point is a circle. Beyond, squares are written straight into the pixels, which is many times faster. */
const MAX_CIRCLES = 6000;

/** @param {Float32Array} values @returns {[number, number]} */
function paddedSpan(values) {
  const [low, high] = span(values);
  const margin = (high - low) * MARGIN || 1;
  return [low - margin, high + margin];
}

export class PointMap {
  canvas = steeredCanvas("The map", this.move.bind(this));
  legend = element("div", "legend");
  tip = element("div", "tip");
  axisNames = [element("small", "across"), element("small", "up")];
  /** @type {Extent} */
  view = [0, 0, 1, 1];
  hovered = -1;
  frame = 0;

  /** @param {HTMLElement} root @param {MapFigure} figure @param {DescribeRow} describeRow */
  constructor(root, figure, describeRow) {
    this.root = root;
    this.describeRow = describeRow;
    this.data = this.read(figure);
    this.view = this.data.start;
    const zoom = zoomButtons(this.move.bind(this), () => this.look(this.data.whole));
    const sheet = element("div", "sheet");
    sheet.append(this.canvas, ...this.axisNames, zoom, this.tip);
    root.replaceChildren(this.legend, sheet);
    root.classList.add("map");
    root.role = "group";
    this.tip.hidden = true;
    this.listen();
  }

  /** @param {MapFigure} figure */
  read(figure) {
    const [x, y, rows, values] = [figure.x, figure.y, figure.rows, figure.colours?.values ?? ""].map(floats);
    const [[left, right], [bottom, top]] = [paddedSpan(x), paddedSpan(y)];
    /** @type {Extent} */
    const whole = [left, bottom, right, top];
    return { figure, x, y, rows, values, range: span(values), whole, start: figure.view ?? whole };
  }

  /** The zoom stays while only the colours or the landmarks change. @param {MapFigure} figure */
  show(figure) {
    if (figure !== this.data.figure) {
      const before = this.data.start;
      this.data = this.read(figure);
      if (String(before) !== String(this.data.start)) this.view = this.data.start;
    }
    const theme = themeOf(getComputedStyle(this.root));
    this.legend.replaceChildren(...legendOf(figure.colours, this.data.range, theme));
    this.axisNames.forEach((name, axis) => {
      name.textContent = figure.axes[axis];
    });
    this.paint();
  }

  dispose() {
    cancelAnimationFrame(this.frame);
  }

  listen() {
    const { canvas } = this;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.hover(event.offsetX, event.offsetY);
    };
    canvas.onpointermove = (event) =>
      event.buttons ? this.move(event.movementX, event.movementY, 1) : this.hover(event.offsetX, event.offsetY);
    canvas.onpointerleave = (event) => event.pointerType === "mouse" && this.describe(-1);
  }

  /** @param {number} across @param {number} down @param {number} zoom @param {MouseEvent} [about] */
  move(across, down, zoom, about) {
    const [[left, bottom, right, top], { clientWidth, clientHeight }] = [this.view, this.canvas];
    const [wide, high] = [(right - left) / clientWidth, (top - bottom) / clientHeight];
    const x = left + wide * (about?.offsetX ?? clientWidth / 2);
    const y = top - high * (about?.offsetY ?? clientHeight / 2);
    const toX = (/** @type {number} */ edge) => x + (edge - x) / zoom - across * wide;
    const toY = (/** @type {number} */ edge) => y + (edge - y) / zoom + down * high;
    this.look([toX(left), toY(bottom), toX(right), toY(top)]);
  }

  /** @param {Extent} view */
  look(view) {
    this.view = view;
    this.describe(-1);
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.paint());
  }

  /** From the data's units to the canvas' own. */
  projection() {
    const [left, bottom, right, top] = this.view;
    const [wide, high] = [this.canvas.clientWidth / (right - left), this.canvas.clientHeight / (top - bottom)];
    return {
      across: (/** @type {number} */ x) => (x - left) * wide,
      down: (/** @type {number} */ y) => (top - y) * high,
    };
  }

  paint() {
    const { canvas, data } = this;
    const context = canvas.getContext("2d");
    if (!context || canvas.clientWidth === 0) return;
    const scale = Math.min(devicePixelRatio, 2);
    [canvas.width, canvas.height] = [canvas.clientWidth * scale, canvas.clientHeight * scale];
    context.scale(scale, scale);
    const theme = themeOf(getComputedStyle(this.root));
    const palette = paletteOf(data.figure.colours, theme);
    const { across, down } = this.projection();
    const [left, bottom, right, top] = this.view;
    const seen = [];
    for (let at = 0; at < data.x.length; at++) {
      if (data.x[at] >= left && data.x[at] <= right && data.y[at] >= bottom && data.y[at] <= top) seen.push(at);
    }
    const colour = (/** @type {number} */ at) => palette[colourAt(data.figure.colours, data.values[at], data.range)];

    if (seen.length <= MAX_CIRCLES) {
      const radius = seen.length > 1500 ? 2.2 : data.figure.names.length > 0 ? 2.6 : 3.4;
      context.globalAlpha = 0.7;
      for (const at of seen) {
        context.fillStyle = colour(at).css;
        context.beginPath();
        context.arc(across(data.x[at]), down(data.y[at]), radius, 0, 2 * Math.PI);
        context.fill();
      }
      context.globalAlpha = 1;
    } else {
      const image = context.createImageData(canvas.width, canvas.height);
      const [pixels, side] = [new Uint32Array(image.data.buffer), Math.round((seen.length > 30_000 ? 2 : 3) * scale)];
      for (const at of seen) {
        const column = Math.min(Math.floor(across(data.x[at]) * scale), canvas.width - side);
        const first = Math.floor(down(data.y[at]) * scale) * canvas.width + column;
        const { pixel } = colour(at);
        for (let line = 0; line < side; line++) {
          for (let step = 0; step < side; step++) pixels[first + line * canvas.width + step] = pixel;
        }
      }
      context.putImageData(image, 0, 0);
    }
    this.annotate(context, seen, theme, palette);
  }

  /**
   * Landmarks, and then as many names as have room.
   * @param {CanvasRenderingContext2D} context @param {number[]} seen
   * @param {ReturnType<typeof themeOf>} theme @param {ReturnType<typeof paletteOf>} palette
   */
  annotate(context, seen, theme, palette) {
    const { figure, x, y } = this.data;
    const { across, down } = this.projection();
    /** @type {number[][]} */
    const taken = [];
    /** @param {string} name @param {number} middle @param {number} base */
    const write = (name, middle, base) => {
      const half = context.measureText(name).width / 2 + 3;
      const centre = Math.max(half, Math.min(middle, this.canvas.clientWidth - half));
      if (taken.some(([from, to, line]) => centre + half > from && centre - half < to && Math.abs(line - base) < 14))
        return;
      taken.push([centre - half, centre + half, base]);
      Object.assign(context, { strokeStyle: theme.card, fillStyle: theme.ink, lineWidth: 3 });
      context.strokeText(name, centre, Math.max(base, 12));
      context.fillText(name, centre, Math.max(base, 12));
    };
    Object.assign(context, { textAlign: "center", lineJoin: "round", font: `600 12.5px ${theme.font}` });
    for (const { name, group, trail } of figure.landmarks.filter(({ trail }) => trail.length > 0)) {
      Object.assign(context, { strokeStyle: theme.ink, lineWidth: 1.5 });
      context.beginPath();
      for (const [x, y] of trail) context.lineTo(across(x), down(y));
      context.stroke();
      const [endX, endY] = trail[trail.length - 1];
      context.fillStyle = group === null ? theme.series[0] : (palette[group + 1] ?? palette[0]).css;
      context.beginPath();
      context.arc(across(endX), down(endY), 7, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
      write(name, across(endX), down(endY) - 12);
    }
    context.font = `12px ${theme.font}`;
    for (const at of seen.slice(0, figure.names.length > 0 ? MAX_NAMES * 8 : 0)) {
      if (taken.length < MAX_NAMES && figure.names[at]) write(figure.names[at], across(x[at]), down(y[at]) - 5);
    }
  }

  /** @param {number} pointerX @param {number} pointerY */
  hover(pointerX, pointerY) {
    const { x, y } = this.data;
    const { across, down } = this.projection();
    let [nearest, least] = [-1, HOVER_PIXELS ** 2];
    for (let at = 0; at < x.length; at++) {
      const distance = (across(x[at]) - pointerX) ** 2 + (down(y[at]) - pointerY) ** 2;
      if (distance < least) [nearest, least] = [at, distance];
    }
    this.describe(nearest);
  }

  /** @param {number} at A point, or -1 for none. */
  async describe(at) {
    if (at === this.hovered) return;
    this.hovered = at;
    this.tip.hidden = true;
    if (at < 0) return;
    const { figure, x, y, rows, values } = this.data;
    const lines = [figure.names[at], rows.length > 0 ? `Row ${(rows[at] + 1).toLocaleString("en")}` : ""];
    if (figure.colours && !Number.isNaN(values[at])) {
      const { label, groups } = figure.colours;
      lines.push(`${label}: ${groups[values[at]] ?? spell({ label, scale: "linear" }, values[at])}`);
    }
    const cells = rows.length > 0 ? await this.describeRow(rows[at]) : [];
    if (at !== this.hovered) return;
    const others = cells.filter(([name]) => name !== figure.colours?.label);
    lines.push(...others.map(([name, cell]) => `${name}: ${cell ?? "missing"}`));
    this.tip.replaceChildren(...lines.filter(Boolean).map((line) => element("div", "", line)));
    this.tip.hidden = this.tip.childElementCount === 0;
    const { across, down } = this.projection();
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const beside = across(x[at]) < width / 2 ? across(x[at]) + 12 : across(x[at]) - 12 - this.tip.offsetWidth;
    const top = Math.min(down(y[at]), height - this.tip.offsetHeight);
    this.tip.style.translate = `${Math.max(0, beside)}px ${Math.max(0, top)}px`;
  }
}
