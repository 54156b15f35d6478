// Turns a network or a flow into ECharts' options.

import { apart, tooltip } from "../figures/dom.js";
import { groupColour } from "./colours.js";

/** @import { Theme } from "./axes.js" */
/** @import { Network } from "../figures/figures.js" */

/** Nodes go by their places, for names repeat and ECharts would read braces in them as its own markup. @param {Network} network @param {Theme} theme */
function common({ nodes, links }, theme) {
  /** @param {{dataType: string, dataIndex: number}} hovered */
  const formatter = ({ dataType, dataIndex }) => {
    if (dataType !== "edge") return tooltip([nodes[dataIndex].name]);
    const { from, to, detail } = links[dataIndex];
    return tooltip([`${apart(nodes[from].name)} → ${apart(nodes[to].name)}`, detail]);
  };
  const label = {
    show: true,
    color: theme.ink,
    fontSize: 12,
    textBorderColor: theme.card,
    textBorderWidth: 3,
    width: 130,
    overflow: "truncate",
    formatter: (/** @type {{dataIndex: number}} */ { dataIndex }) => nodes[dataIndex].name,
  };
  return {
    label,
    tooltip: { formatter },
    data: nodes.map(({ group }, place) => ({ name: `${place}`, itemStyle: { color: groupColour(group, theme) } })),
    ends: links.map(({ from, to }) => ({ source: `${from}`, target: `${to}` })),
  };
}

/** From 0 to 1, by area. @param {{weight: number}[]} things */
function sizes(things) {
  const largest = Math.max(...things.map(({ weight }) => weight));
  return things.map(({ weight }) => Math.sqrt(Math.max(0, weight) / largest) || 0);
}

/** Fruchterman and Reingold's layout from a circle, so that one network always looks the same. @param {Network} network */
function layOut({ nodes, links }) {
  const places = nodes.map((_, at) => [Math.cos, Math.sin].map((wave) => wave((2 * Math.PI * at) / nodes.length)));
  const ideal = 1.4 / Math.sqrt(nodes.length);
  for (let heat = 0.2; heat > 0.002; heat *= 0.97) {
    // A pull to the middle keeps unconnected parts in view.
    const forces = places.map(([x, y]) => [-2 * x, -2 * y]);
    /** @param {number} a @param {number} b @param {(distance: number) => number} strength */
    const push = (a, b, strength) => {
      const apart = [places[a][0] - places[b][0], places[a][1] - places[b][1]];
      const distance = Math.hypot(apart[0], apart[1]) || 0.01;
      for (const axis of [0, 1]) {
        forces[a][axis] += (apart[axis] / distance) * strength(distance);
        forces[b][axis] -= (apart[axis] / distance) * strength(distance);
      }
    };
    for (let a = 0; a < nodes.length; a++) for (let b = 0; b < a; b++) push(a, b, (distance) => ideal ** 2 / distance);
    for (const { from, to } of links) push(from, to, (distance) => -(distance ** 2) / ideal / 2);
    forces.forEach(([x, y], at) => {
      const share = Math.min(1, heat / (Math.hypot(x, y) || 1));
      places[at] = [places[at][0] + x * share, places[at][1] + y * share];
    });
  }
  return places;
}

/** @param {Network} network @param {Theme} theme @param {number[]} size The chart's width and height. */
export function networkOption(network, theme, size) {
  const { label, tooltip, data, ends } = common(network, theme);
  const [places, areas, widths] = [layOut(network), sizes(network.nodes), sizes(network.links)];
  // ECharts would stretch the dots along with the layout, so the layout is stretched to fit beforehand.
  const [xs, ys] = [size[0] - 120, size[1] - 58].map((room, axis) => {
    const along = places.map((place) => place[axis]);
    const [low, high] = [Math.min(...along), Math.max(...along)];
    return along.map((value) => ((value - low) / (high - low || 1)) * room);
  });
  const series = {
    type: "graph",
    ...{ left: 60, right: 60, top: 24, bottom: 34 },
    data: data.map((node, at) => ({
      ...node,
      x: xs[at],
      y: ys[at],
      symbolSize: 8 + 18 * areas[at],
    })),
    links: ends.map((link, at) => ({ ...link, lineStyle: { width: 0.8 + 2.2 * widths[at] } })),
    label: { ...label, position: "bottom" },
    labelLayout: { hideOverlap: true },
    lineStyle: { color: theme.guide, opacity: 0.8, curveness: 0.12 },
    edgeSymbol: ["none", "arrow"],
    edgeSymbolSize: 7,
    emphasis: { focus: "adjacency" },
  };
  return { series: [series], tooltip };
}

/** @param {Network} network @param {Theme} theme */
export function flowOption(network, theme) {
  const { label, tooltip, data, ends } = common(network, theme);
  const series = {
    type: "sankey",
    ...{ left: 2, right: 84, top: 8, bottom: 8, nodeWidth: 10, nodeGap: 11, nodeAlign: "left", draggable: false },
    data,
    links: ends.map((link, at) => ({ ...link, value: network.links[at].weight })),
    label: { ...label, width: 80 },
    labelLayout: { hideOverlap: true },
    lineStyle: { color: "source", opacity: 0.25 },
    emphasis: { focus: "adjacency" },
  };
  return { series: [series], tooltip };
}
