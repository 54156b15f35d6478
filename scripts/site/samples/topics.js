// The sample that finds topics.

import { gzipSync } from "node:zlib";
import { ADDRESSES_CREDIT, passages } from "./addresses.js";
import { csv } from "./tables.js";

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Find topics",
    question: "What did presidents talk about, and when?",
    name: "State of the Union",
    credit: `${ADDRESSES_CREDIT} Every third passage since 1953.`,
    picture: "topics.svg",
    recipe: {
      task: "topics",
      data: "passages.csv.gz",
      text: "passage",
      date: "year",
      phrase_words: 3,
      k: 12,
      iterations: 150,
    },
    content: () => gzipSync(csv(passages(1953).filter((_, place) => place % 3 === 0))),
  },
];
