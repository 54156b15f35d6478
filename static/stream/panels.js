// The cards of the dashboard.

import { element as make } from "../figures/dom.js";
import { saveMenu } from "../figures/save.js";
import { blockOf } from "./blocks.js";
import { liveChart } from "./chart.js";
import { button } from "./controls.js";
import { children, write } from "./dom.js";

/** @import { Send } from "./controls.js" */
/** @import { Part } from "./dom.js" */
/** @import { Bar, Entry, Host, Panel, Stat } from "./protocol.js" */

/** @returns {Part<Stat>} */
export function stat() {
  const [name, figure, note] = [make("dt"), make("dd", "figure"), make("dd")];
  return {
    element: make("div", "card", name, figure, note),
    update({ label, value, help }) {
      write(name, label);
      write(figure, value);
      write(note, help);
    },
  };
}

/** @returns {Part<Entry>} */
function entry() {
  const [top, said, body] = [make("small", "one-line"), make("small", "said"), make("bdi")];
  return {
    element: make("li", "", top, said, body),
    update({ head, text, answer }) {
      const [words, isRight] = answer ?? [];
      write(top, head);
      write(body, text);
      write(said, words);
      if (said.dataset.right !== String(isRight)) said.dataset.right = String(isRight);
    },
  };
}

/** @returns {Part<Bar>} */
function bar() {
  const [name, length, figure] = [make("dt"), make("i"), make("small")];
  return {
    element: make("div", "", name, make("dd", "", make("span", "", length), figure)),
    update([label, share, text]) {
      write(name, label);
      write(figure, text);
      length.style.scale = `${Math.max(share, 0.01)} 1`;
    },
  };
}

/** @param {Panel["content"]} first @param {HTMLElement} legend @returns {Part<Panel>} */
function content({ chart, bars }, legend) {
  if (chart) return liveChart(legend);
  if (bars) {
    const element = make("dl", "bars");
    const show = children(element, bar);
    return {
      element,
      update({ content: { bars = [] } }) {
        const longest = Math.max(Number.MIN_VALUE, ...bars.map(([, length]) => Math.abs(length)));
        show(bars.map(([label, length, text]) => [label, Math.abs(length) / longest, text]));
      },
    };
  }
  const element = make("ul", "entries scrolls");
  element.tabIndex = 0;
  const show = children(element, entry);
  return { element, update: ({ content }) => show(content.entries ?? []) };
}

/** @param {Panel} first @param {Send} send @param {Host} host @returns {Part<Panel>} */
export function panel(first, send, host) {
  const [heading, caption, empty] = [make("h2"), make("small"), make("p", "soft")];
  const [legend, actions] = [make("ul", "legend"), make("div")];
  const [body, showButton] = [content(first.content, legend), children(actions, () => button(send))];
  let shown = first;
  const menu = saveMenu("plot", () => [blockOf(shown), host]);
  const top = make("div", "row lead", make("div", "", heading, caption), actions, menu);
  const element = make("section", { class: "card block", "data-key": first.key }, top, legend, empty, body.element);
  return {
    element,
    update(panel) {
      const { chart, bars, entries } = panel.content;
      const isEmpty = !(chart?.times ?? bars)?.length;
      if (menu.hidden !== isEmpty) menu.hidden = isEmpty;
      shown = panel;
      write(heading, panel.title);
      write(caption, panel.caption);
      write(empty, isEmpty && !entries?.length ? panel.empty : "");
      showButton(panel.button ? [panel.button] : []);
      body.update(panel);
    },
  };
}
