import { element, isolated, scrolling } from "./dom.js";
import { number } from "./words.js";

/** @import { Figures } from "./figures.js" */

/** Cells longer than this wrap. */
const LONG_CELL = 36;
/** Past this many columns of a matrix, their names stand on end. */
const MAX_LEVEL_NAMES = 6;
/** The darkest shade keeps the numbers readable. */
const STRONGEST_SHADE = 62;
const TONES = { plain: "", best: "best", muted: "soft" };

/** @param {Figures["table"]} figure @param {string} title */
export function table({ headings, rows }, title) {
  const head = headings.map(({ label, help, numeric }) =>
    element("th", { scope: "col", class: numeric && "number", title: help }, label),
  );
  const body = rows.map(({ cells, tone }) => {
    const drawn = cells
      .slice(0, headings.length)
      .map((text, at) =>
        element("td", { class: text.length > LONG_CELL ? "long" : headings[at].numeric && "number" }, isolated(text)),
      );
    return element("tr", TONES[tone], ...drawn);
  });
  const parts = [element("thead", "", element("tr", "", ...head)), element("tbody", "", ...body)];
  const drawn = scrolling(title, "flush", element("table", { "aria-label": title }, ...parts));
  // Neither a finger nor a keyboard can reach a heading's tooltip.
  const meanings = headings
    .filter(({ help }) => help)
    .map(({ label, help }) => element("li", "", element("b", "", isolated(label)), ` ${help}`));
  if (meanings.length === 0) return drawn;
  const summary = element("summary", "", "What the columns mean");
  return element("div", "explained", drawn, element("details", "fold notes", summary, element("ul", "", ...meanings)));
}

/** @param {Figures["matrix"]} figure @param {string} title */
export function matrix({ row_title, column_title, rows, columns, values, signed }, title) {
  const largest = values
    .flat()
    .reduce((/** @type {number} */ most, value) => Math.max(most, value ?? 0), Number.MIN_VALUE);
  /** @param {number | null} value */
  const cell = (value) => {
    const text = value === null ? "–" : signed ? value.toFixed(2) : number(value);
    const drawn = element("td", { class: (value ?? 0) < 0 && "negative" }, text);
    const shade = signed ? Math.abs(value ?? 0) : Math.sqrt((value ?? 0) / largest);
    drawn.style.setProperty("--shade", `${Math.round(shade * STRONGEST_SHADE)}%`);
    return drawn;
  };
  /** @param {string} scope @param {string} name */
  const heading = (scope, name) => element("th", { scope, title: name }, isolated(name));
  const over = element("th", { class: "axis", scope: "colgroup", colspan: columns.length }, column_title);
  const head = element(
    "thead",
    "",
    column_title !== "" && element("tr", "", element("td"), over),
    element("tr", "", element("td", "axis", row_title), ...columns.map((name) => heading("col", name))),
  );
  const body = rows.map((name, at) => element("tr", "", heading("row", name), ...(values[at] ?? []).map(cell)));
  const drawn = element("table", { class: "matrix", "aria-label": title }, head, element("tbody", "", ...body));
  const many = drawn.classList.toggle("small", columns.length > MAX_LEVEL_NAMES);
  drawn.classList.toggle("on-end", many && columns.some((name) => name.length > 4));
  return scrolling(title, "", drawn);
}
