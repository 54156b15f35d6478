// Draws a report's blocks. The page imports this when it first needs it, which keeps the first screen small.
// Figures with axes go to the charts, which load apart; the others are plain HTML, which screen readers can read.

import { barSets, bars } from "./bars.js";
import { element } from "./dom.js";
import { marked } from "./marked.js";
import { saveMenu } from "./save.js";
import { images, passages, stats, tree } from "./simple.js";
import { matrix, table } from "./tables.js";
import { threshold } from "./threshold.js";

/** @import { Block, Figure, Page } from "./figures.js" */
/** @typedef {{section: HTMLElement, header: HTMLElement, menu: HTMLElement, body: HTMLElement, kind: string, drawn?: string, shows: [Block, Page]}} Card */

/** @type {WeakMap<HTMLElement, Card[]>} */
const shown = new WeakMap();

/** From beside this file, with the same build id. @returns {Promise<typeof import("../charts/index.js") | undefined>} */
export const loadCharts = () =>
  import(import.meta.url.replace(/figures(?=\.js[^/]*$)/, "charts")).catch(() => undefined);

/** @param {Figure} figure @param {string} title @param {Page} page @param {HTMLElement} replaced */
function plain(figure, title, page, replaced) {
  if ("stats" in figure) return stats(figure.stats);
  if ("table" in figure) return table(figure.table, title);
  if ("bars" in figure) return bars(figure.bars);
  if ("bar_sets" in figure) return barSets(figure.bar_sets);
  if ("matrix" in figure) return matrix(figure.matrix, title);
  if ("tree" in figure) return tree(figure.tree, title, ["yes", "no"]);
  if ("hierarchy" in figure) return tree(figure.hierarchy, title, []);
  if ("images" in figure) return images(figure.images);
  if ("marked" in figure) return marked(figure.marked, replaced);
  if ("passages" in figure) return passages(figure.passages);
  return "threshold" in figure ? threshold(figure.threshold, page) : element("div");
}

/** @param {Figure} figure */
const isChart = (figure) =>
  ["plot", "histogram", "boxes", "map", "graph", "network", "flow"].some((kind) => kind in figure);

/** @param {Figure} figure */
function needsWidth(figure) {
  if ("table" in figure) return figure.table.headings.length > 4;
  if ("matrix" in figure) return figure.matrix.columns.length > 5;
  if ("bar_sets" in figure) return figure.bar_sets.length > 1;
  return ["threshold", "tree", "hierarchy", "flow", "network"].some((kind) => kind in figure);
}

/** A narrow block without a partner takes the whole row too. @param {Block[]} blocks */
function widths(blocks) {
  const wide = blocks.map((block) => block.wide || needsWidth(block.figure));
  for (let at = 0; at < wide.length; at++) {
    if (!wide[at] && wide[at + 1] === false) at++;
    else wide[at] = true;
  }
  return wide;
}

/** @param {Card} card @param {Block} block @param {Page} page */
async function fill(card, { title, caption, figure }, page) {
  card.header.replaceChildren(...[title && element("h3", "", title), element("small", "", caption)]);
  card.header.hidden = !title && !caption;
  // A block without a title is part of an answer, not a figure to take away.
  card.menu.hidden = !title;
  if (isChart(figure)) {
    card.body.ariaLabel = title || "Chart";
    const charts = await loadCharts();
    if (charts) return card.section.isConnected && charts.draw(card.body, figure, page.describeRow);
    return card.body.replaceWith(element("p", "soft", "The charts could not be loaded. Reload the page."));
  }
  // What has not changed keeps its focus and its scrolling.
  const drawn = JSON.stringify([title, figure, "threshold" in figure && page.threshold]);
  if (drawn === card.drawn) return;
  const body = plain(figure, title, page, card.body);
  card.body.replaceWith(body);
  Object.assign(card, { body, drawn });
}

/** @param {Card} card */
async function remove({ section, body }) {
  section.remove();
  if (body.classList.contains("chart")) (await loadCharts())?.erase(body);
}

/** A chart that keeps its place is only redrawn. No blocks frees what they held. @param {HTMLElement} root @param {Block[]} blocks @param {Page} page */
export function draw(root, blocks, page) {
  const kinds = blocks.map(({ figure }) => Object.keys(figure)[0]);
  const cards = shown.get(root) ?? [];
  const changed = cards.findIndex(({ kind }, at) => kind !== kinds[at]);
  if (changed >= 0) cards.splice(changed).forEach(remove);
  for (const [at, wide] of widths(blocks).entries()) {
    if (!cards[at]) {
      const [header, body] = [
        element("header"),
        element("div", isChart(blocks[at].figure) ? { class: "chart", role: "img" } : ""),
      ];
      const menu = saveMenu(kinds[at], () => cards[at].shows);
      const section = root.appendChild(element("section", "card block", header, menu, body));
      cards[at] = { section, header, menu, body, kind: kinds[at], shows: [blocks[at], page] };
    }
    cards[at].shows = [blocks[at], page];
    cards[at].section.classList.toggle("whole", wide);
    fill(cards[at], blocks[at], page);
  }
  shown.set(root, cards);
}
