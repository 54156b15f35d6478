/** @import { Axis } from "../figures/figures.js" */
/** @typedef {{soft: string, line: string, guide: string, card: string, ink: string, series: string[], font: string}} Theme */

const precise = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const tick = new Intl.NumberFormat("en", { maximumSignificantDigits: 10 });
const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 6 });

/** @param {CSSStyleDeclaration} style @returns {Theme} */
export function themeOf(style) {
  const [soft, line, guide, card, ink, ...series] = [
    "soft",
    "line",
    "s0",
    "card",
    "ink",
    "s1",
    "s2",
    "s3",
    "s4",
    "s5",
    "s6",
    "s7",
    "s8",
  ].map((name) => style.getPropertyValue(`--${name}`).trim());
  return { soft, line, guide, card, ink, series, font: style.fontFamily };
}

/** A value as a tooltip spells it. @param {Axis} axis @param {number} value */
export function spell({ scale }, value) {
  if (typeof scale === "object") return scale.labels[Math.round(value)] ?? "";
  if (scale === "share") return `${precise.format(value * 100)}%`;
  if (scale === "time")
    return (
      new Date(value * 1000)
        .toJSON()
        ?.replace("T", " ")
        .replace(/( 00:00:00)?\.\d+Z$/, "") ?? ""
    );
  return (Math.abs(value) >= 1000 ? whole : precise).format(value);
}

/** ECharts counts time in milliseconds. @param {Axis} axis @param {number} value */
export const placed = (axis, value) => (axis.scale === "time" ? value * 1000 : value);

/** @param {Axis} axis @param {number} value */
export const unplaced = (axis, value) => (axis.scale === "time" ? value / 1000 : value);

/** @param {number} value */
function spellTick(value) {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return value.toExponential(1).replace(".0", "");
  return size >= 1e5 ? compact.format(value) : tick.format(value);
}

/** @param {Axis} axis @param {Theme} theme @param {"x" | "y"} direction */
export function axisOption(axis, theme, direction) {
  const { scale } = axis;
  const label = { color: theme.soft, fontSize: 11.5, hideOverlap: true };
  const common = {
    name: axis.label,
    nameLocation: "middle",
    nameGap: direction === "x" ? 26 : 20,
    nameTextStyle: { color: theme.soft, fontSize: 12 },
    nameTruncate: { maxWidth: direction === "x" ? 280 : 190 },
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: { show: direction === "y", lineStyle: { color: theme.line } },
    splitNumber: scale === "share" ? 5 : 4,
  };
  if (typeof scale === "object") {
    return {
      ...common,
      type: "category",
      data: scale.labels,
      axisLabel: { ...label, width: 110, overflow: "truncate" },
    };
  }
  if (scale === "time") return { ...common, type: "time", axisLabel: { ...label, formatter: { day: "{d} {MMM}" } } };
  const formatter = scale === "share" ? (/** @type {number} */ value) => spell(axis, value) : spellTick;
  /** A share's axis never runs past 100%. @param {{max: number}} extent */
  const max = ({ max }) => (scale === "share" && max > 0.9 && max <= 1 ? 1 : undefined);
  return { ...common, type: scale === "log" ? "log" : "value", scale: true, max, axisLabel: { ...label, formatter } };
}

/** @param {string[]} names @param {Theme} theme */
export const legendOption = (names, theme) => ({
  type: "scroll",
  data: names,
  top: 0,
  right: 0,
  icon: "circle",
  itemWidth: 9,
  itemHeight: 9,
  pageIconColor: theme.soft,
  pageTextStyle: { color: theme.soft },
  textStyle: { color: theme.soft, fontSize: 12 },
});
