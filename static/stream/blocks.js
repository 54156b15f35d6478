// A panel as a report's block, so that it is saved as any other figure is.

/** @import { Block, Figures, Point } from "../figures/figures.js" */
/** @import { Chart, Panel } from "./protocol.js" */

/** @param {Chart} chart @returns {Figures["plot"]} */
function plot({ times, series, is_share, marks }) {
  const lines = series.map(([name, figures]) => ({
    name,
    mark: /** @type {const} */ ("line"),
    points: figures.flatMap((figure, at) => (figure === null ? [] : [/** @type {Point} */ ([times[at], figure])])),
  }));
  const top = is_share ? 1 : Math.max(0, ...lines.flatMap(({ points }) => points.map(([, figure]) => figure)));
  const guides = marks.map(([time, name]) => ({
    name,
    mark: /** @type {const} */ ("guide"),
    points: [0, top].map((end) => /** @type {Point} */ ([time, end])),
  }));
  return {
    x: { label: "Time", scale: "time" },
    y: { label: "", scale: is_share ? "share" : "linear" },
    series: [...lines, ...guides],
  };
}

/** @param {Panel} panel Of a chart or of bars. @returns {Block} */
export function blockOf({ title, caption, content: { chart, bars = [] } }) {
  if (chart) {
    const marks = chart.marks.map(([, name]) => name).join(", ");
    return {
      title,
      caption: marks ? `${caption} Dashed: ${marks}.` : caption,
      wide: true,
      figure: { plot: plot(chart) },
    };
  }
  const scale = bars.some(([, , text]) => text.includes("%")) ? "share" : "linear";
  return {
    title,
    caption,
    wide: true,
    figure: { bars: { bars: bars.map(([label, length]) => [label, length]), scale } },
  };
}
