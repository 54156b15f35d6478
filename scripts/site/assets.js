// Writes what the site takes from npm packages, and its bundled styles and scripts, into generated/.

import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import subsetFont from "subset-font";
import { writeDocumentReader } from "./documents.js";
import { writeSamples } from "./samples/index.js";

const FONT = "node_modules/@fontsource-variable/inter";

rmSync("generated", { recursive: true, force: true });
mkdirSync("generated/fonts", { recursive: true });
for (const subset of ["latin", "latin-ext"]) {
  copyFileSync(`${FONT}/files/inter-${subset}-wght-normal.woff2`, `generated/fonts/inter-${subset}.woff2`);
}
// The page's own words need only these characters and weights. The rest loads when a person's text needs it.
const basic = `${String.fromCharCode(...Array.from({ length: 95 }, (_, at) => 32 + at))}·×–‘’“”…−`;
const trimmed = { targetFormat: /** @type {const} */ ("woff2"), variationAxes: { wght: { min: 400, max: 700 } } };
writeFileSync(
  "generated/fonts/inter-basic.woff2",
  await subsetFont(readFileSync("generated/fonts/inter-latin.woff2"), basic, trimmed),
);
copyFileSync(`${FONT}/LICENSE`, "generated/fonts/LICENSE.txt");

/** @type {import("esbuild").BuildOptions} */
const BUNDLING = { bundle: true, minify: true, format: "esm", target: ["chrome111", "firefox114", "safari16.4"] };
writeDocumentReader("generated/documents", BUNDLING);

buildSync({
  entryPoints: {
    style: "static/styles/index.css",
    start: "static/start/index.js",
    offline: "static/offline/index.js",
    demos: "static/demos/index.js",
  },
  outdir: "generated",
  external: ["*.woff2"],
  ...BUNDLING,
});

await writeSamples("generated/samples");
