// The dialog that offers a link to a run whose data came from a sample or a link.

import { element as make } from "../dom.js";
import { linkTo } from "./link.js";
import { fileOf, isObject, sampleList } from "./samples.js";

/** @import { Link } from "./link.js" */
/** @import { Recipe } from "./samples.js" */

/** @param {string} origin The address of its table. @param {Recipe} recipe */
export async function share(origin, recipe) {
  const link = await shortestLink(origin, recipe);
  const source = linkTo({ ...link, embed: true }).replaceAll("&", "&amp;");
  const done = make("button", "", "Done");
  const dialog = make(
    "dialog",
    { "aria-label": "Share a link" },
    make(
      "div",
      "stack",
      make("h2", "", "Share a link"),
      make("p", "", "It holds the data's address and your settings, and trains again for whoever opens it."),
      copyable("Link", linkTo({ ...link, start: true })),
      copyable("Code for a web page", `<iframe src="${source}" title="Kindling" width="100%" height="720"></iframe>`),
      make("div", "actions", done),
    ),
  );
  done.onclick = () => dialog.close();
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
}

/** @param {string} origin @param {Recipe} recipe @returns {Promise<Link>} */
async function shortestLink(origin, recipe) {
  const samples = (await sampleList()).samples.filter((sample) => fileOf(sample).href === origin);
  const same = samples.find((sample) => spelling(settingsOf(sample.recipe)) === spelling(settingsOf(recipe)));
  if (same) return { sample: same.id };
  const site = new URL(".", document.baseURI).href;
  const data = origin.startsWith(site) ? `./${origin.slice(site.length)}` : origin;
  return { ...(samples[0] ? { sample: samples[0].id } : { data }), recipe: settingsOf(recipe) };
}

/** @param {Recipe} recipe */
const settingsOf = ({ version: _, data: __, ...settings }) => settings;

/** The same whatever the order of the keys. @param {Recipe} recipe */
const spelling = (recipe) =>
  JSON.stringify(recipe, (_, value) => (isObject(value) ? Object.fromEntries(Object.entries(value).sort()) : value));

/** @param {string} label @param {string} value */
function copyable(label, value) {
  const [input, copy] = [make("input", { value, readonly: "readonly" }), make("button", "", "Copy")];
  copy.ariaLive = "polite";
  copy.onclick = async () => {
    input.select();
    try {
      await navigator.clipboard.writeText(value);
      copy.textContent = "Copied";
    } catch {
      // A page that is not served securely has no clipboard.
      copy.textContent = "Press Ctrl+C";
    }
  };
  return make("div", "row copyable", make("label", "field", make("span", "", label), input), copy);
}
