// What was typed or ticked on a page. A PDF keeps that apart from the page's own text.

/** @import { PDFPageProxy } from "pdfjs-dist" */

/** With its height on the page, which counts from the bottom. @typedef {{text: string, bottom: number, top: number, isField: boolean}} Entry */

/** From the top, and then from the left. @param {PDFPageProxy} page @returns {Promise<Entry[]>} */
export async function entriesOf(page) {
  return (await page.getAnnotations())
    .sort((a, b) => b.rect[3] - a.rect[3] || a.rect[0] - b.rect[0])
    .map((note) => ({ text: textOf(note), bottom: note.rect[1], top: note.rect[3], isField: "fieldType" in note }))
    .filter(({ text }) => text.trim());
}

/** @param {any} note An annotation, for which PDF.js has no type. @returns {string} */
function textOf(note) {
  const { fieldType, fieldValue: value } = note;
  if (note.subtype === "FreeText") return note.contentsObj?.str ?? "";
  if (!value || note.hidden || note.password) return "";
  if (fieldType === "Tx") return value;
  if (fieldType === "Ch") {
    /** @type {{exportValue: string, displayValue: string}[]} */
    const options = note.options;
    const shown = (/** @type {string} */ key) => options.find((option) => option.exportValue === key)?.displayValue;
    return value.map((/** @type {string} */ key) => shown(key) ?? key).join(", ");
  }
  // A tick says nothing without its name.
  const isTicked = value !== "Off" && value === (note.exportValue ?? note.buttonValue);
  return isTicked ? `${note.alternativeText || note.fieldName}: ${value}` : "";
}
