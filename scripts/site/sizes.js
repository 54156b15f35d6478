// What a visitor downloads before they can start, and before their first model.

import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** In gzipped kilobytes. */
export const LIMITS = { firstScreen: 900, firstTraining: 3500 };

/** @param {string} site @returns {Record<keyof typeof LIMITS, string[]>} Paths below the site. */
export function downloads(site) {
  const [page, top] = [readFileSync(`${site}/index.html`, "utf8"), readdirSync(site)];
  const all = readdirSync(site, { recursive: true, encoding: "utf8" });
  const named = all.filter((path) => page.includes(`"./${path}`) && path.includes("."));
  const samples = readdirSync(`${site}/samples`).filter((name) => name.endsWith(".svg") || name === "samples.json");
  const firstScreen = [...named, "index.html", "icon.svg", "offline.js", "demos.js", "fonts/inter-basic.woff2"];
  const isPart = (/** @type {string} */ path) => /^kindling-\w+-[0-9a-f]{8}\.wasm$/.test(path);
  return {
    firstScreen: [...firstScreen, ...samples.map((name) => `samples/${name}`)],
    firstTraining: top.filter((path) => /\.(js|wasm)$/.test(path) && !firstScreen.includes(path) && !isPart(path)),
  };
}

/** @param {string} site @param {string[]} paths */
export const gzippedKilobytes = (site, paths) =>
  paths.reduce((sum, path) => sum + gzipSync(readFileSync(`${site}/${path}`)).length / 1000, 0);

/** @param {string} site */
export function checkSizes(site) {
  for (const [stage, paths] of Object.entries(downloads(site))) {
    const [size, limit] = [
      Math.ceil(gzippedKilobytes(site, paths)),
      LIMITS[/** @type {keyof typeof LIMITS} */ (stage)],
    ];
    console.log(`${stage}: ${size} of ${limit} KB gzipped`);
    if (size > limit) throw new Error(`${stage} is too large. A crate that few need can be a part: see split.js.`);
  }
}
