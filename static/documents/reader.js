// The page's side of the worker that reads documents.

import { isPdf } from "./files.js";

/** @import { Document, Job, Message, Outcome, Progress } from "./documents.js" */

export class Reader {
  /** @type {Worker | undefined} */
  worker;

  /** Its text layer, or all that a picture says. @param {Document} document @param {Progress} progress */
  async read(document, progress) {
    const outcome = await this.ask(document, undefined, progress);
    Object.assign(document, { problem: undefined, isLocked: false }, outcome);
    explainSilence(document, isPdf(document.path) ? "It is empty: its pages are blank." : NO_WORDS);
  }

  /** Its pages without a text layer. @param {Document} document @param {Progress} progress */
  async scan(document, progress) {
    const scans = document.pages.filter(({ isScan }) => isScan);
    const outcome = await this.ask(
      document,
      scans.map(({ number }) => number),
      progress,
    );
    if ("problem" in outcome) return void Object.assign(document, outcome);
    for (const [at, page] of scans.entries()) {
      Object.assign(page, { text: outcome.pages[at].text || page.text, isScan: false });
    }
    document.problem = undefined;
    explainSilence(document, NO_WORDS);
  }

  /** What it was reading never gets an answer. */
  stop() {
    this.worker?.terminate();
    this.worker = undefined;
  }

  /** @param {Document} document @param {number[] | undefined} scans @param {Progress} progress @returns {Promise<Outcome>} */
  ask({ path, content, password }, scans, progress) {
    this.worker ??= new Worker(import.meta.url.replace(/index(?=\.js[^/]*$)/, "worker"), { type: "module" });
    const [worker, { port1: answers, port2 }] = [this.worker, new MessageChannel()];
    return new Promise((resolve) => {
      /** @param {Outcome} outcome */
      const end = (outcome) => {
        // A failure may have left a library half loaded.
        if ("problem" in outcome) this.stop();
        answers.close();
        resolve(outcome);
      };
      answers.onmessage = (/** @type {MessageEvent<Message>} */ { data }) =>
        "share" in data ? progress(data.share) : end(data);
      worker.onerror = (event) => {
        event.preventDefault();
        const cause = event.message ?? "it could not be loaded; check the connection";
        end({ problem: `The reader failed (${cause}).`, isLocked: false });
      };
      worker.postMessage(/** @satisfies {Job} */ ({ content, isPdf: isPdf(path), password, scans }), [port2]);
    });
  }
}

const NO_WORDS = "No words were found in it. It needs printed English, the right way up.";

/** @param {Document} document @param {string} cause */
function explainSilence(document, cause) {
  if (!document.pages.some(({ text, isScan }) => text || isScan)) document.problem ??= cause;
}
