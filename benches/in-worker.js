// Runs inside the browser: drives one of the site's workers by its messages, to time the engine without the page.

/** @typedef {{recipe?: object, read?: object, outputs?: string[]}} Work `outputs` names the result files to bring back. */

/**
 * Reads the first of the chosen files and, given a recipe, trains on it and scores the second, if there is one.
 * `metrics` are the report's and `scored` the second file's. `memory` is the worker's, which never shrinks.
 * @param {Work} work
 */
export async function measureEngine({ recipe, read: options = {}, outputs = [] }) {
  const [train, test] = /** @type {HTMLInputElement} */ (document.querySelector("input")).files ?? [];
  const worker = new Worker("worker.js", { type: "module" });
  worker.postMessage({ module: await WebAssembly.compileStreaming(fetch("kindling-worker_bg.wasm")) });
  /** @param {object} request @param {Blob} [blob] @returns {Promise<{reply: any, blobs: Blob[], memory: number, seconds: number}>} */
  const ask = (request, blob) =>
    new Promise((resolve, reject) => {
      const start = performance.now();
      worker.onmessage = ({ data }) => {
        if (data.crash || data.reply.Failed) reject(new Error(data.crash ?? data.reply.Failed.message));
        else if (!data.reply.Progress) resolve({ ...data, seconds: (performance.now() - start) / 1000 });
      };
      worker.postMessage({ id: 1, request, blob });
    });
  const listed = (/** @type {File} */ { name, size }) => ({ files: [{ name, size }], options });
  const [TABLE, STUDY, MODEL] = [1, 2, 3];

  await ask({ Group: [] });
  const read = await ask({ Hold: [TABLE, { Files: listed(train) }] }, train);
  const measured = {
    readSeconds: read.seconds,
    rows: /** @type {number} */ (read.reply.Table.rows),
    memory: read.memory,
    jobs: /** @type {{label: string, seconds: number}[]} */ ([]),
    metrics: /** @type {Record<string, number>} */ ({}),
    scored: /** @type {Record<string, number>} */ ({}),
    outputs: /** @type {Record<string, string>} */ ({}),
  };
  if (!recipe) return measured;

  await ask({
    Hold: [STUDY, { Study: { recipe: { version: 1, data: train.name, ...recipe }, table: TABLE, second: null } }],
  });
  let step = await ask({ Plan: STUDY });
  /** @type {{id: number, label: string, blob: Blob}[]} */
  const jobs = [];
  while (step.reply.Plan.Working) {
    const { blobs } = step;
    jobs.push(
      ...step.reply.Plan.Working.jobs.map((/** @type {object} */ job, /** @type {number} */ at) => ({
        ...job,
        blob: blobs[at],
      })),
    );
    const [job] = jobs.splice(0, 1);
    const done = await ask({ Work: { study: STUDY, is_stopped: false } }, job.blob);
    measured.jobs.push({ label: job.label, seconds: done.seconds });
    step = await ask({ Accept: { study: STUDY, job: job.id, failure: null } }, done.blobs[0]);
  }
  const { summary, outputs: written } = step.reply.Plan.Finished;
  for (const [at, { file }] of written.entries()) {
    if (outputs.includes(file)) measured.outputs[file] = await step.blobs[1 + at].text();
  }
  if (test) {
    await ask({ Hold: [MODEL, "Model"] }, step.blobs.at(-1));
    measured.scored = (await ask({ Score: { model: MODEL, ...listed(test) } }, test)).reply.Scored.metrics;
  }
  return { ...measured, memory: step.memory, metrics: /** @type {Record<string, number>} */ (summary.metrics) };
}
