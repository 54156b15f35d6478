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
