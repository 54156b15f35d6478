// The nodes of a network, or its communities, and how they look.

import { paletteOf } from "../colours.js";
import { floats, span } from "../floats.js";

/** @import { GraphLayer } from "../../figures/figures.js" */
/** @import { Theme } from "../axes.js" */
/** @typedef {{label: string, groups: string[], values: Float32Array}} Measure */
/** @typedef {{x: number, y: number, scale: number, width: number, height: number}} View Its middle, pixels a unit, and size. */

/** @param {number} value @param {number} low @param {number} high */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

export class Layer {
  /** @param {GraphLayer} drawn */
  constructor(drawn) {
    this.names = drawn.names;
    this.words = drawn.words;
    this.directed = drawn.directed;
    this.x = floats(drawn.x);
    this.y = floats(drawn.y);
    this.radii = floats(drawn.radii);
    this.widths = floats(drawn.widths);
    this.links = Uint32Array.from(floats(drawn.links));
    /** @type {Measure[]} */
    this.measures = drawn.measures.map((measure) => ({ ...measure, values: floats(measure.values) }));
    this.all = this.names.map((_, node) => node);
  }

  /** Each neighbour with a link to it, the widest first. @param {number} node */
  around(node) {
    /** @type {{other: number, link: number}[]} */
    const found = [];
    for (let end = this.links.indexOf(node); end >= 0; end = this.links.indexOf(node, end + 1)) {
      found.push({ other: this.links[end ^ 1], link: end >> 1 });
    }
    return found.sort((a, b) => this.widths[b.link] - this.widths[a.link] || a.other - b.other);
  }

  /** The nodes whose names hold the text: the very name first, then the best connected. @param {string} typed */
  find(typed) {
    const text = typed.trim().toLowerCase();
    const found = text ? this.all.filter((node) => this.names[node].toLowerCase().includes(text)) : [];
    const isExact = (/** @type {number} */ node) => Number(this.names[node].toLowerCase() === text);
    return found.sort((a, b) => isExact(b) - isExact(a));
  }
}

/** Some of a layer's nodes, each with its size and colour. */
export class Look {
  /** @param {Layer} layer @param {number[]} nodes @param {{size?: Measure, colour: Measure, theme: Theme}} style */
  constructor(layer, nodes, { size, colour, theme }) {
    this.layer = layer;
    this.theme = theme;
    this.isShown = new Uint8Array(layer.names.length);
    for (const node of nodes) this.isShown[node] = 1;
    this.colours = coloursOf(colour, theme);
    /** From 0 to 1. */
    this.sizes = size ? sizesOf(size.values) : layer.radii;
    /** The largest first. */
    this.nodes = nodes.toSorted((a, b) => this.sizes[b] - this.sizes[a]);
    const reach = (/** @type {Float32Array} */ along) =>
      span(
        Float32Array.from(
          nodes.flatMap((node) => [-1, 1].map((side) => along[node] + side * (layer.radii[node] ?? 0))),
        ),
      );
    this.across = reach(layer.x);
    this.up = reach(layer.y);
  }

  /** The view that has all its nodes. @param {number} width @param {number} height @returns {View} */
  fit(width, height) {
    const [[left, right], [bottom, top]] = [this.across, this.up];
    const margin = Math.min(width, height) * (this.nodes.length > 200 ? 0.08 : 0.2);
    const scale = Math.min((width - margin) / Math.max(right - left, 4), (height - margin) / Math.max(top - bottom, 4));
    return { x: (left + right) / 2, y: (bottom + top) / 2, scale, width, height };
  }

  /** Where its nodes are in a view, in pixels. @param {View} view */
  project(view) {
    const { x, y, radii } = this.layer;
    const growth = clamp((view.scale / this.fit(view.width, view.height).scale) ** 0.45, 0.5, 4);
    const least = clamp(0.1 * Math.sqrt((view.width * view.height) / this.nodes.length), 1, 7);
    const most = clamp(least * 4, 8, 20);
    return {
      x: x.map((at) => (at - view.x) * view.scale + view.width / 2),
      y: y.map((at) => (view.y - at) * view.scale + view.height / 2),
      radii: this.sizes.map((size, node) =>
        radii.length > 0 ? Math.max(3, radii[node] * view.scale) : growth * (least + (most - least) * size),
      ),
    };
  }
}

/** @typedef {ReturnType<Look["project"]>} Places */

/** A circle's area roughly follows its value. @param {Float32Array} values */
function sizesOf(values) {
  const [low, high] = span(values);
  return values.map((value) => ((value - low) / (high - low)) ** 0.6 || 0);
}

/** Numbers go by rank, since a few hubs would leave all others one colour. @param {Measure} measure @param {Theme} theme */
function coloursOf({ label, groups, values }, theme) {
  const [none, ...own] = paletteOf({ label, groups, values: "" }, theme).map(({ css }) => css);
  if (groups.length > 0) return Array.from(values, (group) => own[group] ?? none);
  const distinct = [...new Set(values.filter(Number.isFinite).sort())];
  const shades = new Map(
    distinct.map((value, rank) => [value, Math.round((rank / (distinct.length - 1)) * (own.length - 1))]),
  );
  return Array.from(values, (value) => own[shades.get(value) ?? -1] ?? none);
}
