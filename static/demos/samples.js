// samples/samples.json, which a host may have edited by hand.

/** @typedef {Record<string, unknown>} Recipe */

/**
 * @typedef {object} Sample
 * @property {string} id Its name in a link.
 * @property {string} title
 * @property {string} question
 * @property {string} name Of its project.
 * @property {string} credit
 * @property {string} picture
 * @property {Recipe & {data: string}} recipe
 */

export const LIST = "samples/samples.json";
const WORDS = ["id", "title", "question", "name", "credit", "picture"];

/** It has no file: its events are simulated. */
export const STREAM_SAMPLE = {
  id: "watch-a-live-stream",
  title: "Watch a live stream",
  question: "Can a model keep up as visitors change?",
  name: "Live stream",
  credit: "",
  picture: "events.svg",
};

/** @param {unknown} value @returns {value is Record<string, unknown>} */
export const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {unknown} cause */
export const reason = (cause) => (cause instanceof Error ? cause.message : String(cause));

/** One bad entry does not take the others with it. @returns {Promise<{samples: Sample[], mistakes: string[]}>} */
export async function sampleList() {
  /** @type {Sample[]} */
  const samples = [];
  /** @type {string[]} */
  const mistakes = [];
  const entries = await fetchEntries().catch((cause) => void mistakes.push(reason(cause)));
  for (const [place, entry] of (entries ?? []).entries()) {
    try {
      const sample = checked(entry);
      if ([...samples, STREAM_SAMPLE].some(({ id }) => id === sample.id)) {
        throw new Error(`another is already called “${sample.id}”. Give it another “title”, or an “id”`);
      }
      samples.push(sample);
    } catch (cause) {
      mistakes.push(`Sample ${place + 1} of ${LIST} is left out: ${reason(cause)}.`);
    }
  }
  return { samples, mistakes };
}

/** @returns {Promise<unknown[]>} */
async function fetchEntries() {
  const response = await fetch(LIST, { cache: "no-cache" }).catch(() => undefined);
  if (!response?.ok) throw new Error(`The samples (${LIST}) could not be loaded. Check the connection and try again.`);
  const entries = await response.json().catch((cause) => {
    throw new Error(`${LIST} is not valid JSON: ${reason(cause)}.`);
  });
  if (!Array.isArray(entries)) throw new Error(`${LIST} must hold a list, in square brackets.`);
  return entries;
}

/** @param {unknown} entry @returns {Sample} */
function checked(entry) {
  if (!isObject(entry)) throw new Error("it must be an object, in curly brackets");
  const notText = WORDS.find((key) => key in entry && typeof entry[key] !== "string");
  if (notText) throw new Error(`its “${notText}” must be text`);
  const { title, recipe } = entry;
  if (typeof title !== "string" || !title) throw new Error("it needs a “title”");
  if (!isObject(recipe) || typeof recipe.task !== "string" || typeof recipe.data !== "string") {
    throw new Error(`“${title}” needs a “recipe” with a “task”, and with its file as “data”`);
  }
  const id = (title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [title]).join("-");
  const usual = { id, question: "", name: title, credit: "", picture: "numbers.svg" };
  return { ...usual, ...entry, title, recipe: { ...recipe, data: recipe.data } };
}

/** @param {Sample} sample */
export const fileOf = ({ recipe }) => new URL(recipe.data, new URL(LIST, document.baseURI));
