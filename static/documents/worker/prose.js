// A page breaks its lines where it runs out of room. These functions take such breaks out again.

/** @import { TextItem } from "pdfjs-dist/types/src/display/api.js" */
/** @import { Entry } from "./forms.js" */

/** A line that is shorter than this, or than this share of its paragraph's longest, was meant to end. */
const [SHORTEST_FULL_LINE, FULL_SHARE] = [30, 0.7];
/** Lines further apart than this many times the usual spacing are in different paragraphs. */
const PARAGRAPH_GAP = 1.35;
const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}、。]$/u;

/** @param {string} paragraph */
function unwrapped(paragraph) {
  const lines = paragraph.split("\n");
  const full = Math.max(SHORTEST_FULL_LINE, FULL_SHARE * lines.reduce((most, line) => Math.max(most, line.length), 0));
  const continued = lines.map((line, at) => {
    const [end, next] = [line.slice(-4), lines[at + 1]];
    if (next === undefined) return line;
    if (/\p{L}[-\u00ad]$/u.test(end)) return /^\p{Ll}/u.test(next) ? line.slice(0, -1) : line;
    if (line.length < full) return `${line}\n`;
    return UNSPACED.test(end) ? line : `${line} `;
  });
  return continued.join("");
}

/** @param {string} text In lines, with an empty one between paragraphs. */
export function prose(text) {
  const lines = text.split("\n").map((line) => line.replace(/[\s\p{Cc}]+/gu, " ").trim());
  return lines
    .join("\n")
    .trim()
    .split(/\n{2,}/)
    .map(unwrapped)
    .join("\n\n");
}

/**
 * A text layer in lines, with an empty one between paragraphs.
 * @param {TextItem[]} items @param {Entry[]} entries Each follows the line that is beside it, or else next above it.
 */
export function linesOf(items, entries = []) {
  /** @type {{text: string, y: number}[]} */
  const lines = [];
  let hasEnded = true;
  for (const { str, hasEOL, transform } of items) {
    if (!hasEnded) lines[lines.length - 1].text += str;
    else if (str.trim()) lines.push({ text: str, y: transform[5] });
    hasEnded = hasEOL || (hasEnded && !str.trim());
  }
  for (const { text, bottom, top } of entries) {
    const nearest = lines.filter(({ y }) => y >= bottom).sort((a, b) => a.y - b.y)[0];
    if (nearest) nearest.text += `${nearest.y < top ? " " : "\n"}${text}`;
    else lines.unshift({ text, y: top });
  }
  const gaps = lines.slice(1).map(({ y }, at) => lines[at].y - y);
  const downward = gaps.filter((gap) => gap > 0).sort((a, b) => a - b);
  const usual = downward[Math.floor(downward.length / 3)];
  return lines.map(({ text }, at) => (gaps[at] > usual * PARAGRAPH_GAP ? `${text}\n` : text)).join("\n");
}
