// What the screen is about, for someone who has never seen a stream.

import { element as make } from "../figures/dom.js";
import { children, write } from "./dom.js";

/** @import { Part } from "./dom.js" */
/** @import { Frame } from "./protocol.js" */

const IDEAS = [
  ["Event", "One thing that happened, with its time: a click, a post or a payment. A stream is events without end."],
  [
    "Window",
    "An endless stream has no total, so events are counted in stretches of time. “5 s, every 1 s” counts the last five seconds, anew each second.",
  ],
  [
    "Late event",
    "Some events are held up on their way. So a window waits a little after its end before it closes, and what comes after that misses it. The moment up to which windows have closed is called the watermark.",
  ],
  ["Batch", "Events are handled in small groups, many times a second. If that takes too long, they pile up."],
  ["Model", "It guesses first, and only then sees the answer. So its score is always on events that are new to it."],
  [
    "Retraining",
    "When habits change, the model's guesses get worse. Its chart marks where it noticed that drift, and where it learnt afresh.",
  ],
];

/** @returns {Part<string[]>} */
function entry() {
  const [term, meaning] = [make("dt"), make("dd")];
  return {
    element: make("div", "", term, meaning),
    update([word, sentence]) {
      write(term, word);
      write(meaning, sentence);
    },
  };
}

/** @returns {Part<Frame>} */
export function guide() {
  const [lead, ideas, buttons] = [make("p"), make("dl"), make("dl")];
  children(ideas, entry)(IDEAS);
  const showButtons = children(buttons, entry);
  const parts = [make("summary", "", "How it works"), ideas, make("h2", "", "The buttons"), buttons];
  return {
    element: make("div", "guide", lead, make("details", "fold", ...parts)),
    update(frame) {
      write(lead, frame.lead);
      showButtons(frame.buttons.filter(({ help }) => help).map(({ label, help }) => [label, help]));
    },
  };
}
