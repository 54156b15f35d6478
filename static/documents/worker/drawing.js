// What a page draws besides its text, to tell whether it is a scan.

import { AnnotationMode, OPS } from "pdfjs-dist/legacy/build/pdf.mjs";

/** @import { PDFPageProxy } from "pdfjs-dist" */

const PICTURES = [
  OPS.paintImageXObject,
  OPS.paintImageMaskXObject,
  OPS.paintImageMaskXObjectGroup,
  OPS.paintInlineImageXObject,
];
/** The way of drawing text in which a scanner lays the words that it has read over the picture. */
const INVISIBLE = 3;

/** By how much a matrix enlarges an area. @param {ArrayLike<number>} matrix */
const scaleOf = (matrix) => Math.abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]);

/** It decodes the pictures, which is slow. @param {PDFPageProxy} page */
export async function drawingOf(page) {
  const { fnArray: steps, argsArray: values } = await page.getOperatorList({
    annotationMode: AnnotationMode.ENABLE_FORMS,
  });
  const [left, bottom, right, top] = page.view;
  const drawing = { shapes: 0, pictureShare: 0, hasInvisibleText: false };
  // A picture fills the unit square, so its share of the page is the scale at which it is drawn.
  let scale = 1 / ((right - left) * (top - bottom));
  /** @type {number[]} */
  const saved = [];
  for (const [at, step] of steps.entries()) {
    if (step === OPS.save || step === OPS.paintFormXObjectBegin) saved.push(scale);
    if (step === OPS.restore || step === OPS.paintFormXObjectEnd) scale = saved.pop() ?? scale;
    if (step === OPS.transform) scale *= scaleOf(values[at]);
    if (step === OPS.paintFormXObjectBegin && values[at][0]) scale *= scaleOf(values[at][0]);
    if (step === OPS.constructPath) drawing.shapes++;
    if (step === OPS.setTextRenderingMode) drawing.hasInvisibleText ||= values[at][0] === INVISIBLE;
    if (PICTURES.includes(step)) drawing.pictureShare += scale;
  }
  return drawing;
}
