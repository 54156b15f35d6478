import { element, isolated } from "./dom.js";
import { number, percent } from "./words.js";

/** @import { Bars, Figures } from "./figures.js" */

/** @param {Bars} figure */
export function bars({ bars, scale }) {
  const values = bars.map(([, value]) => value);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const along = (/** @type {number} */ value) => `${((value / (high - low || 1)) * 100).toFixed(2)}%`;
  const largest = Math.max(high, -low);
  /** Small values all get the same decimals, so that they can be compared down the column. @param {number} value */
  const spell = (value) => {
    if (scale === "share") return largest < 0.1 ? `${(value * 100).toFixed(1)}%` : percent(value);
    const isSmall = largest >= 1e-4 && largest < 10 && !values.every(Number.isInteger);
    return isSmall ? value.toFixed(Math.min(5, 2 - Math.floor(Math.log10(largest)))) : number(value);
  };
  const rows = bars.flatMap(([label, value]) => {
    const bar = element("i", { class: value < 0 && "negative" });
    Object.assign(bar.style, { marginLeft: along(Math.min(value, 0) - low), width: along(Math.abs(value)) });
    const shown = [element("span", "", bar), element("small", "", spell(value))];
    return [element("dt", { title: label }, isolated(label)), element("dd", "", ...shown)];
  });
  return element("dl", "bars", ...rows);
}

/** @param {Figures["bar_sets"]} sets */
export function barSets(sets) {
  const items = sets.map((set) =>
    element("li", "", element("h4", { dir: "auto" }, set.title), element("small", "", set.detail), bars(set.bars)),
  );
  return element("ul", "bar-sets", ...items);
}
