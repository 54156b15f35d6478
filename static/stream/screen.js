// Lays out a frame, at most once for each frame of the display.

import { element as make } from "../figures/dom.js";
import { button, eventBox, settings } from "./controls.js";
import { children, write } from "./dom.js";
import { guide } from "./guide.js";
import { panel, stat } from "./panels.js";

/** @import { Send } from "./controls.js" */
/** @import { Frame, Host, Panel } from "./protocol.js" */

/** These stand beside the charts. */
const BESIDE = ["events", "typed"];

export class Screen {
  #note = make("p", "banner warning");
  #connection = make("p", "banner note");
  #checkpoint = make("small");
  /** @type {Frame | undefined} */
  #undrawn;
  #isClosed = false;
  #settings;
  #draw;

  /** @param {HTMLElement} root @param {Send} send @param {Host} host */
  constructor(root, send, host) {
    const [title, origin, status, problem] = [
      make("h1"),
      make("span", "tag"),
      make("span", "tag"),
      make("p", "banner problem"),
    ];
    const [actions, stats] = [make("div", "actions"), make("dl", "figures")];
    const [charts, beside, others] = [make("div", "stack"), make("div", "logs"), make("div", "others")];
    const [box, explanation] = [eventBox(send), guide()];
    const panelsOf = (/** @type {HTMLElement} */ parent) =>
      children(
        parent,
        (/** @type {Panel} */ first) => panel(first, send, host),
        ({ key }) => key,
      );
    const [showCharts, showBeside, showOthers] = [charts, beside, others].map(panelsOf);
    // Keyed from the end, so that Play keeps the focus whatever comes before it.
    const showButtons = children(
      actions,
      () => button(send),
      (_, place, all) => all.length - place,
    );
    const showStats = children(stats, stat);
    this.#settings = settings(send);
    for (const alert of [this.#note, problem]) alert.role = "alert";
    for (const state of [this.#connection, status]) state.role = "status";
    for (const message of [this.#note, this.#connection]) message.hidden = true;
    const parts = [
      make("div", "heading", make("div", "row wrap", title, origin, status), actions),
      explanation.element,
      this.#settings.element,
      problem,
      this.#note,
      this.#connection,
      stats,
      make("div", "board", charts, make("div", "card beside", beside, box.element)),
      others,
      this.#checkpoint,
    ];
    this.#draw = (/** @type {Frame} */ frame) => {
      if (!title.isConnected) root.replaceChildren(...parts);
      write(title, frame.title);
      write(origin, frame.origin);
      write(status, frame.status);
      status.classList.toggle("good", frame.playing);
      write(problem, frame.problem);
      explanation.update(frame);
      showButtons(frame.buttons);
      showStats(frame.stats);
      box.update(frame.example);
      const isMain = (/** @type {Panel} */ { key, content }) => content.chart || key === "fault";
      showCharts(frame.panels.filter(isMain));
      showBeside(frame.panels.filter(({ key }) => BESIDE.includes(key)));
      showOthers(frame.panels.filter((panel) => !isMain(panel) && !BESIDE.includes(panel.key)));
    };
    root.replaceChildren(this.#note, make("p", "busy", "Starting the stream…"));
  }

  /** @param {Frame} frame */
  show(frame) {
    if (frame.form) this.#settings.update(frame.form);
    if (!this.#undrawn) {
      requestAnimationFrame(() => {
        if (this.#undrawn && !this.#isClosed) this.#draw(this.#undrawn);
        this.#undrawn = undefined;
      });
    }
    this.#undrawn = frame;
  }

  /** It stays until the person's next command. @param {string | null} text */
  note(text) {
    write(this.#note, text);
  }

  /** @param {string} text */
  connection(text) {
    write(this.#connection, text);
  }

  /** @param {string} text */
  checkpoint(text) {
    write(this.#checkpoint, text);
  }

  close() {
    this.#isClosed = true;
  }
}
