// Writes what the site takes from npm packages, and its bundled styles and charts, into generated/.

import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";
import { writeSamples } from "./samples/index.js";

const FONT = "node_modules/@fontsource-variable/inter";

rmSync("generated", { recursive: true, force: true });
mkdirSync("generated/fonts", { recursive: true });
for (const subset of ["latin", "latin-ext"]) {
  copyFileSync(`${FONT}/files/inter-${subset}-wght-normal.woff2`, `generated/fonts/inter-${subset}.woff2`);
}
copyFileSync(`${FONT}/LICENSE`, "generated/fonts/LICENSE.txt");

buildSync({
  entryPoints: { style: "static/styles/index.css", charts: "static/charts/index.js" },
  outdir: "generated",
  external: ["*.woff2"],
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome111", "firefox114", "safari16.4"],
});

await writeSamples("generated/samples");
