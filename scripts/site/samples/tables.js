// What the samples share in making their files.

import { readFileSync } from "node:fs";

/** @typedef {Record<string, string | number | null>} Row */

export const VEGA = "node_modules/vega-datasets/data";

/** @param {string} path */
export const json = (path) => JSON.parse(readFileSync(path, "utf8"));

/** @param {string | number | null} cell */
const quoted = (cell) => (typeof cell === "string" && /[",\n\r]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** @param {Row[]} rows */
export const csv = (rows) =>
  `${[Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.map(quoted).join(",")).join("\n")}\n`;
