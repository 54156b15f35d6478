// The colours of a map's points, and their legend.

import { color } from "echarts/core";
import { element } from "../figures/dom.js";
import { spell } from "./axes.js";

/** @import { Theme } from "./axes.js" */
/** @import { MapFigure } from "../figures/figures.js" */
/** @typedef {MapFigure["colours"]} Colours */

const SHADES = 32;
const MAX_IN_LEGEND = 24;
/** Of 255, for points that are written as pixels. */
const OPACITY = 200;

/** @param {Theme} theme */
const scaleOf = ({ series }) => [series[1], series[2], series[4], series[0]];

/** Past the theme's colours, hues go round by the golden angle. @param {number} place @param {Theme} theme */
export const groupColour = (place, theme) => theme.series[place] ?? `hsl(${Math.round(place * 137.5) % 360}, 55%, 55%)`;

/** The first is for points without a value. @param {Colours} colours @param {Theme} theme */
export function paletteOf(colours, theme) {
  const shades = Array.from({ length: SHADES }, (_, shade) => color.lerp(shade / (SHADES - 1), scaleOf(theme)));
  const own = colours?.groups.length ? colours.groups.map((_, place) => groupColour(place, theme)) : shades;
  return [colours ? theme.guide : theme.series[1], ...own].map((css) => {
    const [red, green, blue] = color.parse(css);
    return { css, pixel: ((OPACITY << 24) | (blue << 16) | (green << 8) | red) >>> 0 };
  });
}

/** A value's place in the palette. @param {Colours} colours @param {number} value @param {[number, number]} range */
export function colourAt(colours, value, [low, high]) {
  if (!colours || !Number.isFinite(value)) return 0;
  if (colours.groups.length > 0) return value >= 0 && value < colours.groups.length ? 1 + Math.floor(value) : 0;
  return 1 + (Math.round(((value - low) / (high - low)) * (SHADES - 1)) || 0);
}

/** @param {Colours} colours @param {[number, number]} range @param {Theme} theme */
export function legendOf(colours, range, theme) {
  if (!colours) return [];
  const { label, groups } = colours;
  if (groups.length === 0) {
    const ramp = element("i", "ramp");
    ramp.style.background = `linear-gradient(to right, ${scaleOf(theme).join()})`;
    const [low, high] = range.map((end) => element("span", "", spell({ label, scale: "linear" }, end)));
    return [element("b", "", label), low, ramp, high];
  }
  const keys = groups.slice(0, MAX_IN_LEGEND).map((name, place) => {
    const key = element("span", "key", name);
    key.style.setProperty("--colour", groupColour(place, theme));
    return key;
  });
  const more = groups.length - keys.length;
  return more > 0 ? [...keys, element("span", "", `and ${more} more`)] : keys;
}
