// Turns a figure into ECharts' options.

import { apart, tooltip } from "../figures/dom.js";
import { axisOption, legendOption, placed, spell, themeOf, unplaced } from "./axes.js";
import { forecastOption, isForecast } from "./forecast.js";
import { flowOption, networkOption } from "./networks.js";

/** @import { Axis, Boxes, Figure, Histogram, Plot, Point } from "../figures/figures.js" */
/** @import { Theme } from "./axes.js" */
/** @typedef {{seriesName: string, seriesIndex: number, dataIndex: number, value: Point}} Hovered */

/** More dots than this are drawn small and in one go, which is many times faster. */
const MANY_DOTS = 400;

/** @param {Plot} plot @param {Theme} theme */
function plotOption({ x, y, series }, theme) {
  const data = series.filter(({ mark }) => mark !== "guide");
  const names = [...new Set(data.map(({ name }) => name))];
  const dots = data.filter(({ mark }) => mark === "dots").reduce((sum, { points }) => sum + points.length, 0);
  const hasStems = data.some(({ mark }) => mark === "stems");
  const palette = names.length === 1 && dots > 0 ? theme.series.slice(1) : theme.series;
  const drawn = series.map(({ name, mark, points }) => {
    const color = mark === "guide" ? theme.guide : palette[names.indexOf(name) % palette.length];
    const common = { name, color, data: points.map(([across, up]) => [placed(x, across), placed(y, up)]) };
    if (mark === "dots") {
      return {
        ...common,
        type: "scatter",
        symbolSize: dots > MANY_DOTS ? 3.8 : dots > 3 ? 7 : 12,
        z: 4,
        large: dots > MANY_DOTS,
        largeThreshold: 1,
        itemStyle: { opacity: dots > MANY_DOTS ? 0.5 : 0.75 },
        // Drawing over several frames throws if the chart is erased in between.
        progressive: 0,
      };
    }
    if (mark === "stems") return { ...common, type: "bar", color: theme.series[1], barMaxWidth: 14, barMinWidth: 1 };
    const width = points.length > MANY_DOTS ? 1.2 : 2;
    const lineStyle = mark === "guide" ? { type: "dashed", width: 1.5 } : { width };
    const showSymbol = mark === "line" && points.length <= 12;
    return {
      ...common,
      type: "line",
      // The first line lies on top.
      z: mark === "line" && name === names[0] ? 3 : 2,
      lineStyle,
      showSymbol,
      symbol: "circle",
      symbolSize: 5,
      silent: mark === "guide",
      tooltip: { show: mark === "line" },
    };
  });
  /** @param {Hovered | Hovered[]} hovered */
  const formatter = (hovered) => {
    const points = [hovered].flat();
    if (points.length === 0) return "";
    const across = `${apart(x.label)}: ${apart(spell(x, unplaced(x, points[0].value[0])))}`;
    const ups = points.map(
      ({ seriesName, value }) =>
        `${names.length > 1 ? `${apart(seriesName)}, ` : ""}${apart(y.label)}: ${spell(y, unplaced(y, value[1]))}`,
    );
    return tooltip([across, ...new Set(ups)].slice(0, 12));
  };
  return {
    xAxis: { ...axisOption(x, theme, "x"), ...(hasStems && { min: 0, max: "dataMax", minInterval: 1 }) },
    yAxis: { ...axisOption(y, theme, "y"), ...(hasStems && { scale: false }) },
    series: drawn,
    legend: names.length > 1 ? legendOption(names, theme) : undefined,
    tooltip: { trigger: dots > 0 ? "item" : "axis", formatter },
  };
}

/** @param {Histogram} histogram @param {Theme} theme */
function histogramOption({ x, edges, counts, density, threshold }, theme) {
  /** @type {Axis} */
  const rows = { label: "Rows", scale: "linear" };
  const bars = counts.map((count, at) => {
    const middle = (edges[at] + edges[at + 1]) / 2;
    const stands = threshold !== undefined && middle >= threshold;
    return { value: [placed(x, middle), count], itemStyle: stands ? { color: theme.series[0] } : undefined };
  });
  const cut = threshold === undefined ? [] : [0, Math.max(...counts)].map((up) => [placed(x, threshold), up]);
  const curve = density.map(([across, up]) => [placed(x, across), up]);
  return {
    xAxis: axisOption(x, theme, "x"),
    yAxis: { ...axisOption(rows, theme, "y"), scale: false, minInterval: 1 },
    series: [
      {
        type: "bar",
        data: bars,
        color: theme.series[1],
        barWidth: "92%",
        barMaxWidth: 90,
        itemStyle: { opacity: 0.8, borderRadius: [2, 2, 0, 0] },
      },
      { type: "line", data: curve, color: theme.series[0], showSymbol: false, silent: true },
      {
        type: "line",
        data: cut,
        color: theme.ink,
        lineStyle: { type: "dashed", width: 1.5 },
        showSymbol: false,
        silent: true,
      },
    ],
    tooltip: {
      formatter: (/** @type {Hovered} */ { dataIndex: at }) =>
        tooltip([`${spell(x, edges[at])} to ${spell(x, edges[at + 1])}`, `Rows: ${spell(rows, counts[at])}`]),
    },
  };
}

/** @param {Boxes} boxes @param {Theme} theme */
function boxesOption({ value, groups }, theme) {
  const parts = ["Lower whisker", "Lower quartile", "Median", "Upper quartile", "Upper whisker"];
  const names = axisOption({ label: "", scale: { labels: groups.map(([name]) => name) } }, theme, "x");
  const data = groups.map(([, numbers]) => numbers.map((number) => placed(value, number)));
  const itemStyle = { color: `${theme.series[1]}33`, borderColor: theme.series[1], borderWidth: 1.5 };
  return {
    xAxis: { ...axisOption(value, theme, "y"), nameGap: 26 },
    yAxis: { ...names, inverse: true },
    series: [{ type: "boxplot", data, itemStyle, boxWidth: [4, 34] }],
    tooltip: {
      formatter: (/** @type {Hovered} */ { dataIndex }) => {
        const [name, numbers] = groups[dataIndex];
        return tooltip([name, ...numbers.map((number, at) => `${parts[at]}: ${spell(value, number)}`)]);
      },
    },
  };
}

/** @param {Figure} figure @param {Theme} theme @param {number[]} size */
function ownOption(figure, theme, size) {
  if ("plot" in figure && isForecast(figure.plot)) return forecastOption(figure.plot, theme, size);
  if ("plot" in figure) return plotOption(figure.plot, theme);
  if ("boxes" in figure) return boxesOption(figure.boxes, theme);
  if ("network" in figure) return networkOption(figure.network, theme, size);
  if ("flow" in figure) return flowOption(figure.flow, theme);
  return "histogram" in figure ? histogramOption(figure.histogram, theme) : { tooltip: {} };
}

/** @param {Figure} figure @param {HTMLElement} element */
export function optionFor(figure, element) {
  const theme = themeOf(getComputedStyle(element));
  const own = ownOption(figure, theme, [element.clientWidth, element.clientHeight]);
  const top = "legend" in own && own.legend ? 30 : 10;
  const bottom = "dataZoom" in own && own.dataZoom ? 44 : 2;
  return {
    ...own,
    animation: false,
    useUTC: true,
    textStyle: { fontFamily: theme.font },
    grid: { top, left: 2, right: 10, bottom, outerBoundsMode: "same", outerBoundsContain: "all" },
    tooltip: {
      ...own.tooltip,
      confine: true,
      backgroundColor: theme.card,
      borderColor: theme.line,
      textStyle: { color: theme.ink, fontSize: 12.5 },
    },
  };
}
