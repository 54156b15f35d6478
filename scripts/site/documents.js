// The scripts that read PDFs and scans, with the parts of PDF.js and Tesseract that they fetch.

import { cpSync } from "node:fs";
import { buildSync } from "esbuild";

/** From node_modules. */
const COPIES = {
  // For Chinese, Japanese and Korean text.
  "pdfjs-dist/cmaps": "cmaps",
  // Those that a PDF may name without holding them, with their licences.
  "pdfjs-dist/standard_fonts": "fonts",
  // Scanners pack pages in these ways, which browsers do not decode.
  "pdfjs-dist/wasm/jbig2.wasm": "jbig2.wasm",
  "pdfjs-dist/wasm/openjpeg.wasm": "openjpeg.wasm",
  "tesseract.js-core/tesseract-core-simd-lstm.wasm": "tesseract-core-simd-lstm.wasm",
  // Some hosts unpack a file that is named .gz.
  "@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz": "english.bin",
  "pdfjs-dist/LICENSE": "licences/pdfjs.txt",
  "pdfjs-dist/wasm/LICENSE_JBIG2": "licences/jbig2.txt",
  "pdfjs-dist/wasm/LICENSE_PDFJS_JBIG2": "licences/pdfjs-jbig2.txt",
  "pdfjs-dist/wasm/LICENSE_OPENJPEG": "licences/openjpeg.txt",
  "pdfjs-dist/wasm/LICENSE_PDFJS_OPENJPEG": "licences/pdfjs-openjpeg.txt",
  "tesseract.js-core/LICENSE": "licences/tesseract.txt",
};

/** @param {string} folder @param {import("esbuild").BuildOptions} bundling */
export function writeDocumentReader(folder, bundling) {
  const options = { ...bundling, outdir: folder };
  buildSync({ ...options, entryPoints: ["static/documents/index.js"] });
  const entryPoints = { worker: "static/documents/worker/index.js" };
  // Tesseract's core asks for these only under Node.js.
  buildSync({ ...options, entryPoints, splitting: true, external: ["fs", "crypto"] });
  for (const [from, to] of Object.entries(COPIES))
    cpSync(`node_modules/${from}`, `${folder}/${to}`, { recursive: true });
}
