import { getDocument, OPS, VerbosityLevel } from "pdfjs-dist/legacy/build/pdf.mjs";
// With its parser loaded beside it, PDF.js starts no worker of its own.
import "pdfjs-dist/legacy/build/pdf.worker.mjs";
import { linesOf, prose } from "./prose.js";
import { Refusal } from "./refusal.js";
import { LONGEST_SIDE, MAX_PIXELS, readCanvas } from "./scan.js";

/** @import { PDFDocumentProxy, PDFPageProxy } from "pdfjs-dist" */
/** @import { Job, Page, Progress } from "../documents.js" */

const MAX_PAGES = 20_000;
/** A scanner's stamp or a page number is no text layer. */
const MIN_LETTERS = 40;
/** More shapes than this on a page without text may be letters that were turned into outlines. */
const MAX_ORNAMENTS = 30;
const PICTURES = [
  OPS.paintImageXObject,
  OPS.paintImageMaskXObject,
  OPS.paintImageMaskXObjectGroup,
  OPS.paintInlineImageXObject,
];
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
  let hasScans = false;
  for (let number = 1; number <= pdf.numPages; number++) {
    try {
      const page = await pdf.getPage(number);
      const text = prose(linesOf((await page.getTextContent()).items.filter((item) => "str" in item)));
      // Looking decodes the pictures, which is slow, so one scanned page speaks for the other bare ones.
      /** @type {boolean} */
      const isScan = text.length < MIN_LETTERS && (hasScans || (await showsPicture(page)));
      hasScans ||= isScan;
      pages.push({ number, text, isScan });
      page.cleanup();
    } catch (error) {
      throw damaged(/** @type {Error} */ (error), ` at page ${number}`);
    }
    progress(number / pdf.numPages);
  }
  return pages;
}

/** @param {PDFPageProxy} page */
async function showsPicture(page) {
  const { fnArray: steps } = await page.getOperatorList();
  const shapes = steps.filter((step) => step === OPS.constructPath);
  return shapes.length > MAX_ORNAMENTS || steps.some((step) => PICTURES.includes(step));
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
    await page.render({ canvas: /** @type {any} */ (canvas), viewport, intent: "print" }).promise;
    page.cleanup();
    const text = await readCanvas(canvas, (share) => progress((pages.length + share) / numbers.length));
    pages.push({ number, text, isScan: false });
  }
  return pages;
}
