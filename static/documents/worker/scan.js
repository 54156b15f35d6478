// Reads the words in a picture, with the WebAssembly core of Tesseract.js. The library's own wrapper is not used: it
// would start a second worker, and waits for ever if the core fails to load.

import { prose } from "./prose.js";
import { loaded, Refusal } from "./refusal.js";

/** @import { Progress } from "../documents.js" */

/** In pixels: an A4 page at 300 dots to the inch. More is slower and no better. */
export const LONGEST_SIDE = 3508;
export const MAX_PIXELS = 150e6;
const NEURAL_NET_ONLY = 1;
const FIND_COLUMNS = "3";
const UPRIGHT = 1;
/** In radians. */
const HARMLESS_TILT = 0.005;
/** Of 100. Below it, what was found is a photograph's texture, or writing that lies on its side. */
const MIN_CONFIDENCE = 45;
/** Tesseract's count starts here, when it has found the lines. */
const LAYOUT_PERCENT = 30;

/** @type {ReturnType<typeof start> | undefined} */
let starting;
/** @type {Progress} */
let report;

/** Beside the worker, with its build id. @param {string} name */
const address = (name) => new URL(name + location.search, location.href).href;

async function english() {
  const response = await fetch(address("english.bin"));
  if (!response.ok) throw new Error(response.statusText);
  return new Response(response.body?.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

async function start() {
  const { default: startCore } = await import("tesseract.js-core/tesseract-core-simd-lstm.js");
  const [core, language] = await Promise.all([
    startCore({
      locateFile: address,
      printErr: () => {},
      TesseractProgress: (percent) => report(Math.max(0, percent - LAYOUT_PERCENT) / (100 - LAYOUT_PERCENT)),
    }),
    english(),
  ]);
  core.FS.writeFile("eng.traineddata", new Uint8Array(language));
  const api = new core.TessBaseAPI();
  if (api.Init(null, "eng", NEURAL_NET_ONLY) !== 0) throw new Error("The English data is damaged.");
  api.SetVariable("tessedit_pageseg_mode", FIND_COLUMNS);
  return { files: core.FS, api };
}

/** @param {Uint8Array} file A TIFF or a PGM. @param {Progress} progress */
export async function readScan(file, progress) {
  starting ??= loaded(start());
  const { files, api } = await starting;
  report = progress;
  files.writeFile("/input", file);
  if (api.SetImageFile(UPRIGHT, 0) === 1) throw new Refusal("It is damaged, or packed in a way that cannot be read.");
  api.FindLines();
  const tilt = api.GetGradient();
  if (Math.abs(tilt) > HARMLESS_TILT) api.SetImageFile(UPRIGHT, tilt);
  api.Recognize(null);
  return api.MeanTextConf() < MIN_CONFIDENCE ? "" : prose(api.GetUTF8Text());
}

/** Hands it over as a PGM, which is only a header and the grey pixels. @param {OffscreenCanvas} canvas @param {Progress} progress */
export function readCanvas(canvas, progress) {
  const { width, height } = canvas;
  const colours = canvas.getContext("2d")?.getImageData(0, 0, width, height).data ?? [];
  const header = new TextEncoder().encode(`P5\n${width} ${height}\n255\n`);
  const file = new Uint8Array(header.length + width * height);
  file.set(header);
  for (let from = 0, to = header.length; from < colours.length; from += 4, to++) {
    file[to] = (77 * colours[from] + 150 * colours[from + 1] + 29 * colours[from + 2]) >> 8;
  }
  return readScan(file, progress);
}
