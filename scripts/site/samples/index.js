// The samples of the home screen: their data, pictures and list.

import { cpSync, writeFileSync } from "node:fs";

/**
 * @typedef {object} Sample
 * @property {string} title On its card, over the question.
 * @property {string} question
 * @property {string} name Of its project.
 * @property {string} credit
 * @property {string} picture A file of static/samples.
 * @property {{task: string, data: string} & Record<string, unknown>} recipe
 * @property {() => string | Buffer} content Of the recipe's `data`.
 * @property {{name: string, content: () => string | Buffer}} [second] The other table that the recipe names.
 */

/** The files beside this one, in the order of the home screen. Each exports its `SAMPLES`. */
const FILES = [
  "predict",
  "text",
  "embed",
  "topics",
  "annotate",
  "groups",
  "anomalies",
  "forecast",
  "recommend",
  "patterns",
  "graph",
];

/** @param {string} folder */
export async function writeSamples(folder) {
  /** @type {Sample[]} */
  const samples = (await Promise.all(FILES.map((name) => import(`./${name}.js`)))).flatMap((file) => file.SAMPLES);
  cpSync("static/samples", folder, { recursive: true });
  const files = new Map(samples.map(({ recipe, content }) => [recipe.data, content]));
  for (const { second } of samples) if (second) files.set(second.name, second.content);
  for (const [name, content] of files) writeFileSync(`${folder}/${name}`, content());
  const list = samples.map((sample) => ({ ...sample, recipe: { version: 1, ...sample.recipe } }));
  writeFileSync(`${folder}/samples.json`, JSON.stringify(list, null, 2));
}
