// A link as an address. It names where data is, and never holds any. docs/demos.md is its reference.

import { isObject, reason } from "./samples.js";

/**
 * @typedef {object} Link
 * @property {string} [sample]
 * @property {string} [data]
 * @property {string} [feed]
 * @property {import("./samples.js").Recipe} [recipe]
 * @property {boolean} [start]
 * @property {boolean} [embed]
 */

const SOURCES = ["sample", "data", "feed"];
const KEYS = [...SOURCES, "recipe", "start", "embed"];

/** @param {Link} link */
export function linkTo(link) {
  const parts = Object.entries(link).flatMap(([key, value]) => {
    if (!value) return [];
    if (value === true) return key;
    return `${key}=${encodeURIComponent(typeof value === "string" ? value : JSON.stringify(value))}`;
  });
  return new URL(`#/open?${parts.join("&")}`, document.baseURI).href;
}

/** @param {string} query What follows `#/open`. @returns {Link} */
export function parseLink(query) {
  const given = new URLSearchParams(query);
  const unknown = [...given.keys()].find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw new Error(`It has the unknown part “${unknown}”. A link takes ${KEYS.join(", ")}.`);
  if (SOURCES.filter((key) => given.get(key)).length !== 1) {
    throw new Error("It must name one thing to open: a “sample”, a file as “data”, or a “feed”.");
  }
  const [sample, data, feed, recipe] = [...SOURCES, "recipe"].map((key) => given.get(key) || undefined);
  const start = given.has("embed") || (given.has("start") && !["0", "false"].includes(given.get("start") ?? ""));
  return { sample, data, feed, recipe: recipe ? parseRecipe(recipe) : undefined, start };
}

/** @param {string} text */
function parseRecipe(text) {
  try {
    const recipe = JSON.parse(text);
    if (isObject(recipe)) return recipe;
    throw new Error("it must be an object");
  } catch (cause) {
    throw new Error(`Its recipe cannot be read (${reason(cause)}). The link may have been cut short.`);
  }
}

/** @param {string} text @param {URL | string} base @param {string[]} schemes */
export function address(text, base, schemes = ["https", "http"]) {
  try {
    const url = new URL(text, base);
    if (schemes.includes(url.protocol.slice(0, -1))) return url;
  } catch {
    // It gets the message below.
  }
  throw new Error(`“${text.slice(0, 80)}” is not an address that Kindling opens (${schemes.join(", ")}).`);
}
