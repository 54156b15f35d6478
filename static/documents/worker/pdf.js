import { AnnotationMode, getDocument, VerbosityLevel } from "pdfjs-dist/legacy/build/pdf.mjs";
// With its parser loaded beside it, PDF.js starts no worker of its own.
import "pdfjs-dist/legacy/build/pdf.worker.mjs";
import { drawingOf } from "./drawing.js";
import { entriesOf } from "./forms.js";
import { linesOf, prose } from "./prose.js";
import { Refusal } from "./refusal.js";
import { LONGEST_SIDE, MAX_PIXELS, readCanvas } from "./scan.js";

/** @import { PDFDocumentProxy, PDFPageProxy } from "pdfjs-dist" */
/** @import { TextContent, TextItem } from "pdfjs-dist/types/src/display/api.js" */
/** @import { Job, Page, Progress } from "../documents.js" */

const MAX_PAGES = 20_000;
/** A page number is no text layer. */
const MIN_LETTERS = 40;
/** More shapes than this on a page without text may be letters that were turned into outlines. */
const MAX_ORNAMENTS = 30;
/** Nor are a stamp, a header and a footer of this many letters, beside pictures that cover this share of the page. */
const [MAX_STAMP_LETTERS, MIN_SCAN_SHARE] = [400, 0.4];
/** A PDF measures in 72nds of an inch, and Tesseract reads best at 300 dots to the inch. */
const SCAN_SCALE = 300 / 72;

/** @typedef {{canvas: OffscreenCanvas}} Sheet */

/** A worker has no document to make canvases with. */
class CanvasFactory {
  /** @param {number} width @param {number} height */
  create(width, height) {
    const canvas = new OffscreenCanvas(width, height);
    return { canvas, context: canvas.getContext("2d", { willReadFrequently: true }) };
  }

  /** @param {Sheet} sheet @param {number} width @param {number} height */
  reset({ canvas }, width, height) {
    Object.assign(canvas, { width, height });
  }

  /** @param {Sheet} sheet */
  destroy(sheet) {
    this.reset(sheet, 0, 0);
  }
}

/** Nor SVG filters, which only adjust colours. */
class FilterFactory {
  addFilter = () => "none";
  addAlphaFilter = () => "none";
  addLuminosityFilter = () => "none";
  destroy() {}
}

/** @param {Uint8Array} bytes @param {Job} job @param {Progress} progress */
export async function readPdf(bytes, { password, scans }, progress) {
  const hasMark = new TextDecoder().decode(bytes.subarray(0, 1024)).includes("%PDF-");
  const loading = getDocument({
    data: bytes,
    password,
    cMapUrl: new URL("cmaps/", location.href).href,
    standardFontDataUrl: new URL("fonts/", location.href).href,
    wasmUrl: new URL("./", location.href).href,
    useWorkerFetch: true,
    isEvalSupported: false,
    disableFontFace: true,
    maxImageSize: MAX_PIXELS,
    verbosity: VerbosityLevel.ERRORS,
    CanvasFactory,
    FilterFactory,
  });
  try {
    const pdf = await loading.promise.catch((error) => {
      if (error.name === "PasswordException")
        throw new Refusal(password ? "That is not its password." : "It is locked with a password.", true);
      throw hasMark ? damaged(error) : new Refusal("It is not a PDF, although its name ends like one.");
    });
    if (pdf.numPages === 0) throw new Refusal("It is empty: it has no pages.");
    if (pdf.numPages > MAX_PAGES)
      throw new Refusal(`It has more than ${MAX_PAGES.toLocaleString("en")} pages, the limit. Split it.`);
    return await (scans ? readScans(pdf, scans, progress) : readLayers(pdf, progress));
  } finally {
    await loading.destroy();
  }
}

/** @param {Error} error @param {string} where */
const damaged = (error, where = "") =>
  new Refusal(`It is damaged${where} (${error.message.replace(/\.$/, "")}). Save or download it again.`);

/** @param {PDFDocumentProxy} pdf @param {Progress} progress */
async function readLayers(pdf, progress) {
  /** @type {Page[]} */
  const pages = [];
  /** Looking is slow, so one scanned page speaks for the others with its stamp. @type {Set<string>} */
  const stamps = new Set();
  for (let number = 1; number <= pdf.numPages; number++) {
    try {
      const page = await pdf.getPage(number);
      const items = await textItems(page);
      const layer = prose(linesOf(items));
      const stamp = layer.replace(/\d/g, "");
      const isScan = stamps.has(stamp) || (await looksScanned(page, layer.length));
      if (isScan) stamps.add(stamp);
      const entries = await entriesOf(page);
      pages.push({ number, text: entries.length > 0 ? prose(linesOf(items, entries)) : layer, isScan });
      page.cleanup();
    } catch (error) {
      throw damaged(/** @type {Error} */ (error), ` at page ${number}`);
    }
    progress(number / pdf.numPages);
  }
  return pages;
}

/** `getTextContent` would iterate the stream, which Safari cannot. @param {PDFPageProxy} page */
async function textItems(page) {
  /** @type {ReadableStreamDefaultReader<TextContent>} */
  const reader = page.streamTextContent().getReader();
  /** @type {TextItem[]} */
  const items = [];
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    items.push(...chunk.value.items.filter((item) => "str" in item));
  }
  return items;
}

/** @param {PDFPageProxy} page @param {number} letters Of its text layer. */
async function looksScanned(page, letters) {
  if (letters > MAX_STAMP_LETTERS) return false;
  const { shapes, pictureShare, hasInvisibleText } = await drawingOf(page);
  if (letters < MIN_LETTERS) return shapes > MAX_ORNAMENTS || pictureShare > 0;
  return pictureShare >= MIN_SCAN_SHARE && !hasInvisibleText;
}

/** @param {PDFDocumentProxy} pdf @param {number[]} numbers @param {Progress} progress */
async function readScans(pdf, numbers, progress) {
  /** @type {Page[]} */
  const pages = [];
  for (const number of numbers) {
    const page = await pdf.getPage(number);
    const { width, height } = page.getViewport({ scale: 1 });
    const viewport = page.getViewport({ scale: Math.min(SCAN_SCALE, LONGEST_SIDE / Math.max(width, height)) });
    const canvas = new OffscreenCanvas(Math.ceil(viewport.width), Math.ceil(viewport.height));
    // Printing does not wait for animation frames, so it goes on in a hidden tab.
    const how = { viewport, intent: "print", annotationMode: AnnotationMode.ENABLE_FORMS };
    await page.render({ canvas: /** @type {any} */ (canvas), ...how }).promise;
    // Fields are not drawn, for their text is known exactly.
    const fields = (await entriesOf(page)).filter(({ isField }) => isField).map(({ text }) => prose(text));
    page.cleanup();
    const text = await readCanvas(canvas, (share) => progress((pages.length + share) / numbers.length));
    pages.push({ number, text: [text, ...fields].join("\n").trim(), isScan: false });
  }
  return pages;
}
