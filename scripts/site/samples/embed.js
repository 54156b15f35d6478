// The sample that learns word vectors.

import { gzipSync } from "node:zlib";
import { ADDRESSES_CREDIT, passages } from "./addresses.js";
import { csv } from "./tables.js";

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Explore words",
    question: "Which words do presidents use alike?",
    name: "Presidents' words",
    credit: `${ADDRESSES_CREDIT} All since 1934.`,
    picture: "words.svg",
    recipe: { task: "embed", data: "addresses.csv.gz", text: "passage", dimensions: 32, passes: 4 },
    content: () => gzipSync(csv(passages(1934))),
  },
];
