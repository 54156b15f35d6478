// The figures that take only a few lines each.

import { element, scrolling } from "./dom.js";

/** @import { Figures, TreeNode } from "./figures.js" */

/** Even the faintest mark can be seen, and the strongest leaves its word readable. */
const [FAINTEST, STRONGEST] = [12, 55];

/** @param {Figures["stats"]} stats */
export function stats(stats) {
  const items = stats.map(({ label, value, help }) =>
    element(
      "div",
      "",
      element("dt", "", label),
      element("dd", "figure", value),
      element("dd", "", element("small", "", help)),
    ),
  );
  return element("dl", stats.some(({ help }) => help.length > 60) ? "stats wordy" : "stats", ...items);
}

/**
 * Grows from left to right, which leaves room for the questions.
 * @param {TreeNode} root @param {string} title @param {string[]} answers They label each node's branches.
 */
export function tree(root, title, answers) {
  /** @param {TreeNode} node @param {string} [answer] @returns {HTMLElement} */
  const item = ({ label, detail, children }, answer) =>
    element(
      "li",
      "",
      answer !== undefined && element("span", "answer", answer),
      element("div", { class: children.length === 0 && "leaf" }, label, element("small", "", detail)),
      children.length > 0 && element("ul", "", ...children.map((child, at) => item(child, answers[at] ?? ""))),
    );
  return scrolling(title, "", element("ul", "tree", item(root)));
}

/** @param {Figures["images"]} figure */
export function images({ side, images }) {
  const figures = images.map(([caption, pixels]) => {
    const [canvas, picture] = [element("canvas", { width: side, height: side }), new ImageData(side, side)];
    for (const [at, ink] of pixels.entries()) picture.data[at * 4 + 3] = ink;
    canvas.getContext("2d")?.putImageData(picture, 0, 0);
    return element("figure", "", canvas, element("figcaption", "", caption));
  });
  return element("div", images.length === 1 ? "images alone" : "images", ...figures);
}

/** @param {Figures["passages"]} passages */
export function passages(passages) {
  /** @param {[string, number]} piece */
  const marked = ([text, weight]) => {
    if (weight === 0) return text;
    const mark = element("mark", { class: weight < 0 && "negative" }, text);
    mark.style.setProperty("--shade", `${FAINTEST + Math.min(1, Math.abs(weight)) * (STRONGEST - FAINTEST)}%`);
    return mark;
  };
  const items = passages.map(({ title, pieces }) =>
    element("li", "", element("small", "", title), element("p", { dir: "auto" }, ...pieces.map(marked))),
  );
  return element("ul", "passages", ...items);
}
