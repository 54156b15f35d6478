// Links, nodes and names on a canvas.

import { clamp } from "./layer.js";

/** @import { Look, Places, View } from "./layer.js" */

const MAX_ARROWS = 400;
const MAX_NAMES = 60;
const LONGEST_NAME = 30;
/** Links with words on them, when no node is picked. */
const MAX_WORDED = 40;

export class Painter {
  /** The last colour of a line. Setting one takes longer than drawing a short line. */
  stroke = "";

  /** @param {CanvasRenderingContext2D} context @param {Look} look @param {View} view @param {Places} places */
  constructor(context, look, view, places) {
    this.context = context;
    this.look = look;
    this.view = view;
    this.places = places;
    /** Left, right and middle line of each text written, and of its node. @type {number[][]} */
    this.taken = [];
  }

  /** @param {number} node */
  sees(node) {
    const [{ x, y, radii }, { width, height }] = [this.places, this.view];
    return (
      Math.abs(x[node] - width / 2) < width / 2 + radii[node] &&
      Math.abs(y[node] - height / 2) < height / 2 + radii[node]
    );
  }

  /** All that is shown, in steps between which the page can breathe. */
  *everything() {
    const { context, look } = this;
    const { links, widths, directed } = look.layer;
    const shown = [];
    for (let link = 0; link < links.length / 2; link++) {
      const [from, to] = [links[2 * link], links[2 * link + 1]];
      if (look.isShown[from] && look.isShown[to] && (links.length < 2000 || this.sees(from) || this.sees(to)))
        shown.push(link);
    }
    const [alpha, areFew] = [clamp(8 / Math.sqrt(shown.length), 0.07, 0.5), shown.length <= MAX_ARROWS];
    for (const [done, link] of shown.entries()) {
      const [from, to] = [look.colours[links[2 * link]], look.colours[links[2 * link + 1]]];
      context.globalAlpha = Math.min(0.7, alpha * (widths.length > 0 ? 0.5 + 2 * widths[link] : 1));
      this.link(link, from === to ? to : look.theme.guide, areFew, directed && areFew);
      if (done % 500 === 499) yield;
    }
    context.globalAlpha = 1;
    for (const [done, node] of look.nodes.toReversed().entries()) {
      if (this.sees(node)) this.node(node);
      if (done % 500 === 499) yield;
    }
  }

  /** A thin one is a hairline, which is drawn many times faster. @param {number} link @param {string} colour @param {boolean} isBold @param {boolean} hasArrow */
  link(link, colour, isBold, hasArrow) {
    const [{ context }, { x, y, radii }, { links, widths }] = [this, this.places, this.look.layer];
    const [from, to] = [links[2 * link], links[2 * link + 1]];
    if (colour !== this.stroke) context.strokeStyle = this.stroke = colour;
    context.lineWidth = isBold ? 1 + 4 * (widths[link] ?? 0.05) ** 2 : 1 / Math.min(devicePixelRatio, 2);
    context.beginPath();
    context.moveTo(x[from], y[from]);
    context.lineTo(x[to], y[to]);
    if (hasArrow) {
      const angle = Math.atan2(y[from] - y[to], x[from] - x[to]);
      const [tipX, tipY] = [x[to] + (radii[to] + 2) * Math.cos(angle), y[to] + (radii[to] + 2) * Math.sin(angle)];
      for (const side of [angle - 0.45, angle + 0.45]) {
        context.moveTo(tipX, tipY);
        context.lineTo(tipX + 7 * Math.cos(side), tipY + 7 * Math.sin(side));
      }
    }
    context.stroke();
  }

  /** @param {number} node @param {boolean} [isRinged] */
  node(node, isRinged = false) {
    const [{ context }, { x, y, radii }, { colours, theme }] = [this, this.places, this.look];
    context.fillStyle = colours[node];
    context.beginPath();
    context.arc(x[node], y[node], radii[node], 0, 2 * Math.PI);
    context.fill();
    if (radii[node] < 2.5 && !isRinged) return;
    context.strokeStyle = this.stroke = isRinged ? theme.ink : theme.card;
    context.lineWidth = isRinged ? 2 : 1;
    context.stroke();
  }

  /** A node with its links and neighbours. @param {number} node @param {{other: number, link: number}[]} around */
  neighbourhood(node, around) {
    const [{ context, look }, areFew] = [this, around.length <= MAX_ARROWS];
    context.globalAlpha = clamp(5 / Math.sqrt(around.length), 0.2, 0.7);
    for (const { other, link } of around) this.link(link, look.colours[other], areFew, areFew && look.layer.directed);
    context.globalAlpha = 1;
    for (const { other } of around.toReversed()) if (this.sees(other)) this.node(other);
    this.node(node, true);
  }

  /** Names as many as have room, the earlier first. @param {number[]} nodes */
  names(nodes) {
    const [{ x, y, radii }, { layer, theme }] = [this.places, this.look];
    const room = Math.min(MAX_NAMES, (this.view.width * this.view.height) / (nodes.length > 100 ? 22_000 : 4000));
    this.context.font = `500 12px ${theme.font}`;
    let named = 0;
    for (const node of nodes.filter((node) => this.sees(node)).slice(0, room * 3)) {
      if (named >= room) break;
      const fits = (/** @type {number} */ side) =>
        this.write(layer.names[node], x[node], y[node] + side * (radii[node] + 9), theme.ink);
      if (![-1, 1].some(fits)) continue;
      this.taken.push([x[node] - radii[node], x[node] + radii[node], y[node]]);
      named++;
    }
  }

  /** The words on these links, or on all if they are few. @param {number[]} [links] */
  words(links) {
    const [{ x, y }, { layer, theme, isShown }] = [this.places, this.look];
    this.context.font = `11px ${theme.font}`;
    for (const link of links ?? (layer.words.length <= MAX_WORDED ? layer.words.keys() : [])) {
      const [from, to] = [layer.links[2 * link], layer.links[2 * link + 1]];
      if (layer.words[link] && (links || (isShown[from] && isShown[to])))
        this.write(layer.words[link], (x[from] + x[to]) / 2, (y[from] + y[to]) / 2, theme.soft);
    }
  }

  /** Says whether it had room. @param {string} whole @param {number} across @param {number} down @param {string} colour */
  write(whole, across, down, colour) {
    const { context, view } = this;
    const text = whole.length > LONGEST_NAME ? `${whole.slice(0, LONGEST_NAME - 1)}…` : whole;
    const half = context.measureText(text).width / 2 + 3;
    const middle = clamp(across, half, view.width - half);
    const collides = (/** @type {number[]} */ [left, right, line]) =>
      middle + half > left && middle - half < right && Math.abs(line - down) < 15;
    if (Math.abs(middle - across) > half || down < 6 || this.taken.some(collides)) return false;
    this.taken.push([middle - half, middle + half, down]);
    Object.assign(context, {
      textAlign: "center",
      textBaseline: "middle",
      lineJoin: "round",
      lineWidth: 3.5,
      fillStyle: colour,
    });
    context.strokeStyle = this.stroke = this.look.theme.card;
    context.strokeText(text, middle, down);
    context.fillText(text, middle, down);
    return true;
  }
}
