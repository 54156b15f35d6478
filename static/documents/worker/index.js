// The worker that reads documents. PDF.js and Tesseract both run in it, so the page stays free and Cancel only has to
// terminate it. Each is fetched when a file first needs it.

import { loaded, Refusal } from "./refusal.js";

/** @import { Job, Message, Progress } from "../documents.js" */

const MAX_BYTES = 500e6;

/** @param {Job} job @param {Progress} progress */
async function read(job, progress) {
  if (job.content.size === 0) throw new Refusal("It is empty: it has 0 bytes.");
  if (job.content.size > MAX_BYTES) throw new Refusal(`It is larger than ${MAX_BYTES / 1e6} MB, the limit. Split it.`);
  const bytes = new Uint8Array(await job.content.arrayBuffer());
  if (job.isPdf) return (await loaded(import("./pdf.js"))).readPdf(bytes, job, progress);
  return (await loaded(import("./picture.js"))).readPicture(bytes, progress);
}

// Each job comes with a port for its answers, as PDF.js posts messages of its own to the page.
self.onmessage = async ({ data, ports: [port] }) => {
  const tell = (/** @type {Message} */ message) => port.postMessage(message);
  try {
    tell({ pages: await read(data, (share) => tell({ share })) });
  } catch (error) {
    if (error instanceof Refusal) return tell({ problem: error.message, isLocked: error.isLocked });
    tell({ problem: `It could not be read (${error instanceof Error ? error.message : error}).`, isLocked: false });
  }
};
