/** @typedef {Node | string | false | undefined} Child */

/**
 * A child that is a string goes in as a text node, so people's own text is never read as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Record<string, string | number | false>} [attributes] A string is its class.
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(typeof attributes === "string" ? { class: attributes } : attributes)) {
    if (value !== false && value !== "") made.setAttribute(name, String(value));
  }
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

/** Text whose direction is its own. @param {string} text */
export const isolated = (text) => element("bdi", "", text);

/** The same within a string, by Unicode's invisible isolates. @param {string} text */
export const apart = (text) => (/^\p{ASCII}*$/u.test(text) ? text : `\u2068${text}\u2069`);

/** A box that the keyboard can scroll. @param {string} label @param {string} className @param {Node} content */
export const scrolling = (label, className, content) =>
  element("div", { class: `scrolls ${className}`, tabindex: 0, role: "group", "aria-label": label }, content);

/** @param {string[]} lines */
export const tooltip = (lines) => element("div", "", ...lines.filter(Boolean).map((line) => element("div", "", line)));
