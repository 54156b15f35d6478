// How a map and a network are moved and zoomed, other than by dragging.

import { element } from "../figures/dom.js";

/** @typedef {(across: number, down: number, zoom: number, about?: MouseEvent) => void} Move By pixels, and with a zoom about a pointer or the middle. */

/** @type {Record<string, [number, number, number]>} */
const KEYS = {
  ArrowLeft: [40, 0, 1],
  ArrowRight: [-40, 0, 1],
  ArrowUp: [0, 40, 1],
  ArrowDown: [0, -40, 1],
  "+": [0, 0, 1.4],
  "-": [0, 0, 1 / 1.4],
};

/** @param {string} name @param {Move} move */
export function steeredCanvas(name, move) {
  const label = `${name}. Arrow keys move it, and + and - zoom.`;
  const canvas = element("canvas", { tabindex: 0, role: "img", "aria-label": label });
  canvas.ondblclick = (event) => move(0, 0, 2, event);
  // A plain wheel goes on scrolling the page. A pinch on a trackpad arrives with the control key.
  canvas.onwheel = (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    move(0, 0, Math.exp(Math.max(-0.3, Math.min(0.3, -event.deltaY / 100))), event);
  };
  canvas.onkeydown = (event) => {
    if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move(...KEYS[event.key]);
  };
  return canvas;
}

/** @param {Move} move @param {() => void} showAll */
export function zoomButtons(move, showAll) {
  const buttons = /** @type {const} */ ([
    ["+", "Zoom in", () => move(0, 0, 1.6)],
    ["−", "Zoom out", () => move(0, 0, 1 / 1.6)],
    ["↺", "Show all", showAll],
  ]).map(([sign, name, onclick]) =>
    Object.assign(element("button", { class: "icon", "aria-label": name, title: name }, sign), { onclick }),
  );
  return element("div", "zoom", ...buttons);
}
