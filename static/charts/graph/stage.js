// The canvas of a network. The whole is painted unseen, a little in each frame. Moving and zooming only shift the last
// finished picture, so they cost the same for any number of links.

import { element } from "../../figures/dom.js";
import { steeredCanvas } from "../steering.js";
import { clamp } from "./layer.js";
import { Painter } from "./paint.js";

/** @import { Look, Places, View } from "./layer.js" */

const BUDGET_MS = 9;
const PICK_PIXELS = 10;
const DRAG_PIXELS = 4;
const MAX_MARKED = 500;

/** Sizes it to the view, which empties it. @param {HTMLCanvasElement} canvas @param {View} view @param {CanvasRenderingContext2DSettings} [settings] */
function blank(canvas, { width, height }, settings) {
  const scale = Math.min(devicePixelRatio, 2);
  [canvas.width, canvas.height] = [width * scale, height * scale];
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", settings));
  context.scale(scale, scale);
  return context;
}

export class Stage {
  canvas = steeredCanvas("The network", this.move.bind(this));
  /** @type {View} */
  view = { x: 0, y: 0, scale: 1, width: 0, height: 0 };
  /** @type {Look | undefined} */
  look;
  /** @type {Places | undefined} */
  places;
  /** @type {{canvas: HTMLCanvasElement, view: View} | undefined} */
  finished;
  /** @type {{canvas: HTMLCanvasElement, view: View, steps: Generator} | undefined} */
  begun;
  /** @type {HTMLCanvasElement | undefined} */
  spare;
  /** @type {{node: number, around: {other: number, link: number}[]} | undefined} */
  picked;
  /** What a search found. @type {number[]} */
  marked = [];
  hovered = -1;
  frame = 0;

  /** @param {(node: number) => void} onPick Gets -1 for a click beside the nodes. */
  constructor(onPick) {
    const { canvas } = this;
    /** @type {Map<number, PointerEvent>} */
    const down = new Map();
    let dragged = 0;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      if (down.size === 0) dragged = 0;
      down.set(event.pointerId, event);
    };
    canvas.onpointermove = (event) => {
      const last = down.get(event.pointerId);
      if (!last) return this.hover(this.nodeAt(event));
      const other = [...down.values()].find((finger) => finger !== last);
      const apart = (/** @type {PointerEvent} */ a, /** @type {PointerEvent} */ b) =>
        Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
      down.set(event.pointerId, event);
      dragged += apart(event, last);
      const [across, along] = [event.clientX - last.clientX, event.clientY - last.clientY];
      this.move(
        across / down.size,
        along / down.size,
        other ? apart(event, other) / apart(last, other) || 1 : 1,
        event,
      );
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => down.delete(event.pointerId);
    canvas.onpointerleave = () => this.hover(-1);
    canvas.onclick = (event) => dragged < DRAG_PIXELS && event.detail < 2 && onPick(this.nodeAt(event));
    canvas.addEventListener("keydown", ({ key }) => key === "Escape" && onPick(-1));
  }

  /** @param {Look} look @param {boolean} keepsView */
  show(look, keepsView) {
    const isResized = this.view.width !== this.canvas.clientWidth;
    this.look = look;
    if (!keepsView) [this.finished, this.hovered] = [undefined, -1];
    if (keepsView && !isResized) this.lookAt({ ...this.view });
    else this.fit();
  }

  fit() {
    if (this.look) this.lookAt(this.look.fit(this.canvas.clientWidth, this.canvas.clientHeight));
  }

  /** Brings a node to the middle, unless it is well in view. @param {number} node */
  reveal(node) {
    const { view, look } = this;
    const [x, y] = [look?.layer.x[node] ?? 0, look?.layer.y[node] ?? 0];
    const offset = Math.max(Math.abs(x - view.x) / view.width, Math.abs(y - view.y) / view.height) * view.scale;
    if (offset > 0.47) this.lookAt({ ...view, x, y });
  }

  /** By pixels, and with a zoom about a pointer or the middle. @param {number} across @param {number} down @param {number} zoom @param {MouseEvent} [about] */
  move(across, down, zoom, about) {
    const { x, y, scale, width, height } = this.view;
    const whole = this.look?.fit(width, height).scale ?? scale;
    const next = clamp(scale * zoom, whole / 4, whole * 200);
    const [fromX, fromY] = about ? [about.offsetX - width / 2, about.offsetY - height / 2] : [0, 0];
    const shift = 1 / scale - 1 / next;
    this.lookAt({
      x: x + fromX * shift - across / next,
      y: y - fromY * shift + down / next,
      scale: next,
      width,
      height,
    });
  }

  /** @param {View} view */
  lookAt(view) {
    if (!this.look || view.width === 0) return;
    this.view = view;
    this.places = this.look.project(view);
    this.spare ??= this.begun?.canvas;
    this.begun = undefined;
    this.canvas.ariaBusy = "true";
    this.refresh();
  }

  /** The nearest that is drawn, or -1. @param {MouseEvent} pointer */
  nodeAt({ offsetX, offsetY }) {
    const { look, places, picked } = this;
    let [nearest, least] = [-1, PICK_PIXELS];
    if (!look || !places) return nearest;
    for (const node of [...(picked?.around.map(({ other }) => other) ?? []), ...look.nodes]) {
      const gap = Math.hypot(places.x[node] - offsetX, places.y[node] - offsetY) - places.radii[node];
      if (gap < least) [nearest, least] = [node, gap];
    }
    return nearest;
  }

  /** @param {number} node */
  hover(node) {
    if (node === this.hovered) return;
    this.hovered = node;
    this.canvas.style.cursor = node < 0 ? "" : "pointer";
    this.refresh();
  }

  refresh() {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (this.finished?.view !== this.view) this.paintOn();
      this.compose();
    });
  }

  paintOn() {
    const { look, view, places } = this;
    if (!look || !places) return;
    if (!this.begun) {
      const canvas = this.spare ?? element("canvas");
      const steps = new Painter(blank(canvas, view, { willReadFrequently: true }), look, view, places).everything();
      [this.begun, this.spare] = [{ canvas, view, steps }, undefined];
    }
    for (const end = performance.now() + BUDGET_MS; performance.now() < end; ) {
      if (this.begun.steps.next().done) {
        [this.spare, this.finished, this.begun] = [this.finished?.canvas, this.begun, undefined];
        this.canvas.ariaBusy = "false";
        return;
      }
      // Reading makes the browser draw now what it would save up for one long task.
      this.begun.canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
    }
    this.refresh();
  }

  compose() {
    const { look, view, places, picked, hovered } = this;
    const picture = this.finished ?? this.begun;
    if (!look || !places || !picture) return;
    const [context, old] = [blank(this.canvas, view), picture.view];
    const [wide, high] = [old.width, old.height].map((side) => (side * view.scale) / old.scale);
    const left = (old.x - view.x) * view.scale + (view.width - wide) / 2;
    const top = (view.y - old.y) * view.scale + (view.height - high) / 2;
    const marked = this.marked.slice(0, MAX_MARKED);
    context.globalAlpha = picked || marked.length > 0 ? 0.18 : 1;
    context.drawImage(picture.canvas, left, top, wide, high);
    context.globalAlpha = 1;

    const painter = new Painter(context, look, view, places);
    if (picked) painter.neighbourhood(picked.node, picked.around);
    const ringed = hovered < 0 ? marked : [hovered, ...marked];
    for (const node of ringed) painter.node(node, true);
    const near = picked && [picked.node, ...picked.around.map(({ other }) => other)];
    painter.names([...new Set([...ringed, ...(near ?? (marked.length > 0 ? [] : look.nodes))])]);
    painter.words(picked?.around.map(({ link }) => link));
  }

  dispose() {
    cancelAnimationFrame(this.frame);
  }
}
