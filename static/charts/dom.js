/** People's own text goes into the page as a text node, never as markup. @param {string} tag */
export function element(tag, className = "", textContent = "") {
  return Object.assign(document.createElement(tag), { className, textContent });
}

/** @param {string[]} lines */
export function tooltip(lines) {
  const box = element("div");
  box.append(...lines.filter(Boolean).map((line) => element("div", "", line)));
  return box;
}
