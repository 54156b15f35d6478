// The slider that shows what each threshold would do, and saves one in the model.

import { element } from "./dom.js";
import { stats } from "./simple.js";
import { number, percent } from "./words.js";

/** @import { Figures, Page } from "./figures.js" */
/** @typedef {Figures["threshold"]} Curve */

/** @param {Curve} curve @param {Curve["points"][number]} point */
function effects({ positive, negative, positives, negatives }, { caught, false_alarms: alarms }) {
  /** @param {number} part @param {number} whole */
  const share = (part, whole) => (whole > 0 ? percent(part / whole) : "–");
  /** @param {number} part @param {number} whole */
  const of = (part, whole) => `${number(Math.round(part))} of ${number(Math.round(whole))}`;
  return [
    ["Caught", share(caught, positives), `${of(caught, positives)} “${positive}” rows (recall)`],
    ["False alarms", share(alarms, negatives), `${of(alarms, negatives)} “${negative}” rows`],
    ["Precision", share(caught, caught + alarms), `of the answers “${positive}” are right`],
    ["F1", ((2 * caught) / (caught + alarms + positives || 1)).toFixed(3), "precision and recall in one number"],
    ["Accuracy", share(caught + negatives - alarms, positives + negatives), "of all answers are right"],
  ].map(([label, value, help]) => ({ label, value, help }));
}

/** @param {Curve} curve @param {Page} page */
export function threshold(curve, page) {
  const { points } = curve;
  if (points.length === 0) return element("div");
  /** @param {number} wanted */
  const nearest = (wanted) => {
    const distances = points.map((point) => Math.abs(point.threshold - wanted));
    return distances.indexOf(Math.min(...distances));
  };
  const inUse = nearest(page.threshold ?? 0.5);
  const slider = element("input", { type: "range", "aria-label": "Threshold", min: 0, max: points.length - 1 });
  const [words, numbers, save] = [element("span"), element("div"), element("button", "primary")];
  const best = element("button", "", `Best F1: ${number(curve.best)}`);
  /** @param {number} place */
  const show = (place) => {
    const shown = number(points[place].threshold);
    Object.assign(slider, { value: place, ariaValueText: shown });
    words.textContent = `Answer “${curve.positive}” from a probability of ${shown}`;
    Object.assign(save, { disabled: place === inUse, textContent: place === inUse ? "In use" : "Save in the model" });
    numbers.replaceChildren(stats(effects(curve, points[place])));
  };
  slider.oninput = () => show(slider.valueAsNumber);
  best.onclick = () => show(nearest(curve.best));
  save.onclick = () => page.useThreshold(points[slider.valueAsNumber].threshold);
  show(inUse);
  const controls = [element("label", "field", words, slider), best, page.threshold !== undefined && save];
  return element("div", "stack", element("div", "row wrap threshold", ...controls), numbers);
}
