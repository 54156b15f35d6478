// A plot with bands: the past, and after it a forecast that fans out.

import { apart, tooltip } from "../figures/dom.js";
import { axisOption, legendOption, placed, spell } from "./axes.js";

/** @import { Plot, Point } from "../figures/figures.js" */
/** @import { Theme } from "./axes.js" */

/** A narrower chart has no legend, axis names or slider. */
const NARROWEST_FULL = 300;
/** At first the past is this many times as long as the forecast, and has at least `MIN_SHOWN` points. */
const PAST_SHOWN = 2;
const MIN_SHOWN = 48;

/** @param {Plot} plot */
export const isForecast = ({ series }) => series.some(({ mark }) => mark === "band");

/** @param {Plot} plot @param {Theme} theme @param {number[]} size */
export function forecastOption({ x, y, series }, theme, [width]) {
  const [past, future] = series.filter(({ mark }) => mark === "line");
  const bands = series.filter(({ mark }) => mark === "band");
  const [warm, cool] = theme.series;
  const isFull = width >= NARROWEST_FULL;
  /** The forecast and its bands start from the last value. */
  const now = past.points.slice(-1);
  const data = (/** @type {Point[]} */ points) => points.map(([across, up]) => [placed(x, across), up]);
  const line = { type: "line", showSymbol: false, symbol: "circle", symbolSize: 7, emphasis: { disabled: true } };

  // A band is its height, stacked on its unseen lower edge.
  const areas = bands.flatMap(({ name, points }, place) => {
    const lows = points.filter((_, at) => at % 2 === 0);
    const heights = lows.map(([across, low], at) => [placed(x, across), points[2 * at + 1][1] - low]);
    const edge = { ...line, stack: name, stackStrategy: "all", symbol: "none", silent: true, lineStyle: { width: 0 } };
    return [
      { ...edge, data: data([...now, ...lows]) },
      {
        ...edge,
        name,
        color: `${warm}${place === 0 ? "70" : "38"}`,
        areaStyle: { color: warm, opacity: place === 0 ? 0.26 : 0.16 },
        data: [...now.map(([across]) => [placed(x, across), 0]), ...heights],
      },
    ];
  });
  const divide = {
    silent: true,
    symbol: "none",
    label: { show: false },
    lineStyle: { color: theme.guide, type: "dashed" },
    data: now.map(([across]) => ({ xAxis: placed(x, across) })),
  };

  /** @param {{axisValue: number}[]} hovered */
  const formatter = ([{ axisValue }]) => {
    const isHovered = (/** @type {Point} */ [across]) => placed(x, across) === axisValue;
    const [known, at] = [past.points.find(isHovered), future.points.findIndex(isHovered)];
    if (known) return tooltip([spell(x, known[0]), `${apart(y.label)}: ${spell(y, known[1])}`]);
    if (at < 0) return "";
    const ranges = bands.map(({ name, points }) => {
      const ends = points.filter(isHovered).map(([, end]) => spell(y, end));
      return `${name}: ${ends.join(" to ")}`;
    });
    return tooltip([spell(x, future.points[at][0]), `${future.name}: ${spell(y, future.points[at][1])}`, ...ranges]);
  };

  const start = past.points.at(-Math.max(PAST_SHOWN * future.points.length, MIN_SHOWN));
  const overview = { lineStyle: { color: cool, width: 1, opacity: 0.7 }, areaStyle: { opacity: 0 } };
  const slider = isFull &&
    start && {
      type: "slider",
      startValue: placed(x, start[0]),
      bottom: 6,
      left: 8,
      right: 12,
      height: 26,
      brushSelect: false,
      showDetail: false,
      borderColor: theme.line,
      backgroundColor: "transparent",
      fillerColor: `${cool}1a`,
      handleStyle: { color: theme.card, borderColor: theme.soft },
      dataBackground: overview,
      selectedDataBackground: overview,
    };
  return {
    xAxis: { ...axisOption(x, theme, "x"), name: "", min: "dataMin", max: "dataMax", splitNumber: isFull ? 6 : 3 },
    yAxis: { ...axisOption(y, theme, "y"), name: isFull ? y.label : "" },
    series: [
      { ...line, name: past.name, color: cool, lineStyle: { width: 1.8 }, data: data(past.points), markLine: divide },
      {
        ...line,
        name: future.name,
        color: warm,
        lineStyle: { width: 2.4 },
        z: 4,
        data: data([...now, ...future.points]),
      },
      ...areas,
    ],
    legend: isFull
      ? {
          ...legendOption(
            series.map(({ name }) => name),
            theme,
          ),
          selectedMode: false,
        }
      : undefined,
    dataZoom: slider ? [slider] : undefined,
    tooltip: { trigger: "axis", formatter },
  };
}
