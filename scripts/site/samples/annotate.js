// The sample that marks up text.

import { ADDRESSES_CREDIT, passages } from "./addresses.js";
import { csv } from "./tables.js";

/** A capital in mid-sentence, and a digit. @param {{passage: string}} row */
const hasNamesAndFigures = ({ passage }) =>
  (passage.match(/[a-z] [A-Z][a-z]/g) ?? []).length >= 3 && /\d/.test(passage);

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Mark up text",
    question: "Which people, places and sums do speeches name?",
    name: "Names in speeches",
    credit: `${ADDRESSES_CREDIT} Passages since 1990 that have names and figures.`,
    picture: "marked.svg",
    recipe: { task: "annotate", data: "speeches.csv", text: "passage" },
    content: () => csv(passages(1990).filter(hasNamesAndFigures)),
  },
];
