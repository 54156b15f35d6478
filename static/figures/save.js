// The menu on each block that saves it. The engine makes the SVG and the CSV, as it does for the command's report.
// start/menus.js closes it, as it does every menu.

import { element } from "./dom.js";

/** @import { Block, Page } from "./figures.js" */
/** @typedef {Pick<Page, "render">} Renderer */

const TEXT_KINDS = ["stats", "table", "passages", "marked"];
const KINDS_WITHOUT_TABLE = ["images"];
/** Pixels of a PNG for each unit of the SVG: sharp in print and on a slide. */
const SHARPNESS = 3;
/** Browsers refuse a canvas with more pixels. */
const MAX_PIXELS = 16e6;

/** @param {Blob} svg @returns {Promise<Blob>} */
async function rasterised(svg) {
  const picture = new Image();
  picture.src = `data:image/svg+xml,${encodeURIComponent(await svg.text())}`;
  await picture.decode();
  const scale = Math.min(SHARPNESS, Math.sqrt(MAX_PIXELS / (picture.width * picture.height)));
  const canvas = new OffscreenCanvas(picture.width * scale, picture.height * scale);
  canvas.getContext("2d")?.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** @param {string} format @param {Block} block @param {Renderer} page */
async function save(format, block, page) {
  const made = await page.render(new Blob([JSON.stringify(block)]), format === "csv");
  const href = URL.createObjectURL(format === "png" ? await rasterised(made) : made);
  element("a", { href, download: `${block.title.slice(0, 100)}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {string} kind The key of the figure. @param {() => [Block, Renderer]} current What the card shows by now. */
export function saveMenu(kind, current) {
  const summary = element("summary", { class: "button", title: "Save this figure", "aria-label": "Save this figure" });
  const [list, fault] = [element("div"), element("small", { class: "fault", role: "alert" })];
  const menu = element("details", "menu dots save", summary, list);
  for (const format of ["png", "svg", "csv"]) {
    if ((format === "csv" ? KINDS_WITHOUT_TABLE : TEXT_KINDS).includes(kind)) continue;
    list.appendChild(element("button", "", `Save as ${format.toUpperCase()}`)).onclick = () => {
      fault.remove();
      save(format, ...current()).catch((error) => {
        fault.textContent = `It could not be saved. ${error.message ?? error}`;
        menu.after(fault);
      });
    };
  }
  return menu;
}
