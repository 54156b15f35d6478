// The dialog that shows how far reading has got, what could not be read, and asks what a row is.

import { element, isolated } from "../dom.js";
import { textsOf } from "./files.js";
import { Reader } from "./reader.js";

/** @import { Document, Progress, Row } from "./documents.js" */

const MAX_PROBLEMS_SHOWN = 50;
const PREVIEW_LETTERS = 300;

/** @param {number} count @param {string} noun */
const plural = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {Document} document */
const scansOf = ({ pages }) => pages.filter(({ isScan }) => isScan).length;

/** @param {string} label @param {() => void} onclick @param {string} className */
const button = (label, onclick, className = "") => Object.assign(element("button", className, label), { onclick });

export class DocumentsDialog {
  reader = new Reader();
  body = element("div", "stack");
  dialog = element("dialog", { class: "documents", "aria-label": "Text from documents" }, this.body);

  /** @param {Document[]} documents They get their pages as they are read. */
  constructor(documents) {
    this.documents = documents;
    /** @type {Row} */
    this.row = documents.length === 1 ? "page" : "file";
  }

  /** What a row is to be, or nothing if the person gives up. @returns {Promise<Row | undefined>} */
  ask() {
    document.body.appendChild(this.dialog).showModal();
    this.read(this.documents);
    return new Promise((resolve) => {
      this.dialog.onclose = () => {
        this.reader.stop();
        this.dialog.remove();
        resolve(this.dialog.returnValue ? this.row : undefined);
      };
    });
  }

  /** @param {Document[]} documents */
  read(documents) {
    return this.work(
      documents,
      () => 1,
      (document, progress) => this.reader.read(document, progress),
    );
  }

  scan() {
    return this.work(this.documents.filter(scansOf), scansOf, (document, progress) =>
      this.reader.scan(document, progress),
    );
  }

  /**
   * @param {Document[]} documents
   * @param {(document: Document) => number} sizeOf Its part of the progress bar.
   * @param {(document: Document, progress: Progress) => Promise<void>} read
   */
  async work(documents, sizeOf, read) {
    const [status, filled] = [element("p", "one-line"), element("div")];
    const bar = element("div", { class: "progress", role: "progressbar", "aria-label": "Reading" }, filled);
    this.show([element("div", "", status, bar)], [button("Cancel", () => this.dialog.close())]);
    const sizes = documents.map(sizeOf);
    const whole = sizes.reduce((sum, size) => sum + size, 0);
    let done = 0;
    for (const [at, document] of documents.entries()) {
      const place = documents.length > 1 ? `${at + 1} of ${documents.length}: ` : "";
      status.replaceChildren(`Reading ${place}`, isolated(`“${document.path}”`));
      /** @type {Progress} */
      const progress = (share) => {
        const reached = (done + share * sizes[at]) / whole;
        filled.style.transform = `scaleX(${reached})`;
        bar.setAttribute("aria-valuenow", (reached * 100).toFixed());
      };
      progress(0);
      await read(document, progress);
      done += sizes[at];
    }
    this.review();
  }

  review() {
    const { documents } = this;
    const failed = documents.filter(({ problem }) => problem);
    const scans = documents.reduce((sum, document) => sum + scansOf(document), 0);
    const [pages, files] = [textsOf(documents, "page"), textsOf(documents, "file")];
    const hasChoice = documents.some((document) => document.pages.length > 1);
    if (!hasChoice) this.row = "file";
    const open = () => this.dialog.close("open");
    if (failed.length === 0 && scans === 0 && !hasChoice) return open();

    const blank = documents.flatMap(({ pages, problem }) =>
      problem ? [] : pages.filter(({ text, isScan }) => !text && !isScan),
    );
    const found = pages.length > 0 && [
      element("p", "", `Found text on ${plural(pages.length, "page")} of ${plural(files.length, "file")}. It begins:`),
      element("blockquote", { dir: "auto" }, element("span", "", pages[0].text.slice(0, PREVIEW_LETTERS))),
      blank.length > 0 && element("small", "", `Left out: ${plural(blank.length, "page")} without words.`),
    ];
    this.show(
      [
        found && element("div", "found", ...found),
        failed.length > 0 && this.problems(failed),
        scans > 0 && this.offer(scans),
        found && hasChoice && this.choice({ page: pages.length, file: files.length }),
      ],
      [
        button(found || scans > 0 ? "Cancel" : "Close", () => this.dialog.close()),
        found && button(scans > 0 ? "Open without the scans" : "Open", open, scans > 0 ? "" : "primary"),
        scans > 0 && button(scans === 1 ? "Read it as a scan" : "Read them as scans", () => this.scan(), "primary"),
      ],
    );
  }

  /** @param {Document[]} failed */
  problems(failed) {
    const items = failed.slice(0, MAX_PROBLEMS_SHOWN).map((document) => {
      const words = element("p", { role: "alert" }, element("b", "", isolated(document.path)), ` ${document.problem}`);
      return element("li", "", words, document.isLocked && this.unlock(document));
    });
    const more = failed.length - items.length;
    const list = element("ul", "", ...items, more > 0 && element("li", "", `And ${plural(more, "more file")}.`));
    return element("div", { class: "unread scrolls", tabindex: 0, role: "group", "aria-label": "Not read" }, list);
  }

  /** The password is tried on every locked file, for those that come together often share one. @param {Document} document */
  unlock({ path }) {
    const input = element("input", {
      type: "password",
      placeholder: "Password",
      "aria-label": `Password of ${path}`,
      autocomplete: "off",
      required: "required",
    });
    const form = element("form", "row", input, element("button", "", "Unlock"));
    form.onsubmit = (event) => {
      event.preventDefault();
      const locked = this.documents.filter(({ isLocked }) => isLocked);
      this.read(locked.map((document) => Object.assign(document, { password: input.value })));
    };
    return form;
  }

  /** @param {number} scans */
  offer(scans) {
    const title = `${plural(scans, "page")} ${scans === 1 ? "looks like a scan" : "look like scans"}.`;
    const advice =
      " Words in a picture are left out unless Kindling reads them. It reads printed English, in a few seconds a page.";
    return element("div", "banner warning", element("p", "", element("b", "", title), advice));
  }

  /** @param {Record<Row, number>} counts */
  choice(counts) {
    const options = /** @type {const} */ (["page", "file"]).map((row) => {
      const input = element("input", { type: "radio", name: "row" });
      Object.assign(input, { checked: row === this.row, onchange: () => Object.assign(this, { row }) });
      const words = [element("b", "", `A row for each ${row}`), element("small", "", plural(counts[row], "row"))];
      return element("label", "choice", input, ...words);
    });
    return element("div", { class: "choices", role: "radiogroup", "aria-label": "What a row is" }, ...options);
  }

  /** The last button gets the keyboard. @param {(HTMLElement | false)[]} parts @param {(HTMLElement | false)[]} buttons */
  show(parts, buttons) {
    const actions = element("div", "actions", ...buttons);
    this.body.replaceChildren(element("h2", "", "Text from documents"), ...parts.filter((part) => !!part), actions);
    buttons.findLast((button) => !!button)?.focus();
  }
}
