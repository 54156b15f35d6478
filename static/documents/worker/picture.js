import { Refusal } from "./refusal.js";
import { LONGEST_SIDE, MAX_PIXELS, readCanvas, readScan } from "./scan.js";

/** @import { Page, Progress } from "../documents.js" */

/** The letters of a screenshot are too small for Tesseract, so a small picture is enlarged towards this side. */
const [ENLARGED_SIDE, MAX_ENLARGEMENT] = [2400, 3];
const [PNG, LITTLE_TIFF, BIG_TIFF] = [0x89504e47, 0x49492a00, 0x4d4d002a];
const TIFF_ENTRY_BYTES = 12;

const damaged = () => new Refusal("It is damaged, or not a picture. Save it again as PNG or JPEG.");

/** @param {Uint8Array<ArrayBuffer>} bytes @param {Progress} progress @returns {Promise<Page[]>} */
export async function readPicture(bytes, progress) {
  if (bytes.length < 24) throw damaged();
  const view = new DataView(bytes.buffer);
  const mark = view.getUint32(0);
  if (mark === LITTLE_TIFF || mark === BIG_TIFF) return readTiff(view, mark === LITTLE_TIFF, progress);
  if (mark === PNG && view.getUint32(16) * view.getUint32(20) > MAX_PIXELS)
    throw new Refusal(`It has more than ${MAX_PIXELS / 1e6} million pixels, the limit. Make it smaller.`);
  return [{ number: 1, text: await readCanvas(await drawn(bytes), progress), isScan: false }];
}

/** On white, upright, and at a size that reads well. @param {Uint8Array<ArrayBuffer>} bytes */
async function drawn(bytes) {
  const picture = await createImageBitmap(new Blob([bytes])).catch(() => Promise.reject(damaged()));
  const side = Math.max(picture.width, picture.height);
  // A long screenshot may be as large as a page, whatever its shape.
  const most = LONGEST_SIDE / Math.sqrt(picture.width * picture.height);
  const scale = Math.min(Math.max(1, ENLARGED_SIDE / side), MAX_ENLARGEMENT, most);
  const canvas = new OffscreenCanvas(Math.ceil(picture.width * scale), Math.ceil(picture.height * scale));
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (
    canvas.getContext("2d", { willReadFrequently: true })
  );
  Object.assign(context, { fillStyle: "white", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  picture.close();
  return canvas;
}

/** Where each page's directory starts. Each ends with the place of the next. @param {DataView} tiff @param {boolean} isLittle */
function directories(tiff, isLittle) {
  /** @type {Set<number>} */
  const places = new Set();
  try {
    for (let at = tiff.getUint32(4, isLittle); at !== 0 && !places.has(at); ) {
      places.add(at);
      at = tiff.getUint32(at + 2 + TIFF_ENTRY_BYTES * tiff.getUint16(at, isLittle), isLittle);
    }
  } catch {
    throw damaged();
  }
  return places;
}

/**
 * Browsers do not decode TIFF, and Tesseract decodes only its first page. So each page in turn is made the first.
 * @param {DataView} tiff @param {boolean} isLittle @param {Progress} progress
 */
async function readTiff(tiff, isLittle, progress) {
  const places = directories(tiff, isLittle);
  /** @type {Page[]} */
  const pages = [];
  for (const place of places) {
    tiff.setUint32(4, place, isLittle);
    const text = await readScan(new Uint8Array(tiff.buffer), (share) => progress((pages.length + share) / places.size));
    pages.push({ number: pages.length + 1, text, isScan: false });
  }
  return pages;
}
