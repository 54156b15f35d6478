// Help, samples, and the links that open a sample, a file or a feed. src/pages/demos.rs says where each view goes.

import { element as make } from "../dom.js";
import { linkTo } from "./link.js";
import { STREAM_SAMPLE, sampleList } from "./samples.js";

export { help } from "./help.js";
export { open } from "./open.js";
export { share } from "./share.js";

/** @import { Sample } from "./samples.js" */

/** The cards of the home screen. @param {HTMLElement} root */
export async function cards(root) {
  const card = (/** @type {Omit<Sample, "recipe">} */ { id, title, question, picture }) => {
    const image = make("img", { src: `samples/${picture}` });
    image.alt = "";
    const button = make("button", "card sample", image, make("b", "", title), make("small", "", question));
    button.onclick = () => location.assign(linkTo({ sample: id, start: true }));
    return button;
  };
  const { samples, mistakes } = await sampleList();
  const problems = mistakes.map((mistake) => make("div", "banner problem", make("p", { role: "alert" }, mistake)));
  root.replaceChildren(...problems, make("div", "samples", ...[...samples, STREAM_SAMPLE].map(card)));
}
