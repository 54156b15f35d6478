// Runs inside the browser: drives one of the site's workers by its messages, to time the engine without the page.

/**
 * Reads the chosen files and, given a recipe, trains on the first and scores the second.
 * `fitSeconds` is the job that fits the saved model to all rows: features, learner and the model's file.
 * @param {object | undefined} recipe
 * @returns {Promise<{readSeconds: number, fitSeconds: number, memory: number, metrics: Record<string, number>}>}
 */
export async function measureEngine(recipe) {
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
  const listed = (/** @type {File} */ { name, size }) => ({ files: [{ name, size }], options: {} });
  const [TABLE, STUDY, MODEL] = [1, 2, 3];

  await ask({ Group: [] });
  const read = await ask({ Hold: [TABLE, { Files: listed(train) }] }, train);
  const measured = { readSeconds: read.seconds, fitSeconds: Number.NaN, memory: read.memory, metrics: {} };
  if (!recipe) return measured;

  await ask({ Hold: [STUDY, { Study: { recipe, table: TABLE, test: null } }] });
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
    const done = await ask({ Work: STUDY }, job.blob);
    if (job.label.startsWith("Final model")) measured.fitSeconds = done.seconds;
    step = await ask({ Accept: { study: STUDY, job: job.id, failure: null } }, done.blobs[0]);
  }
  await ask({ Hold: [MODEL, "Model"] }, step.blobs[1]);
  const scored = await ask({ Score: { model: MODEL, ...listed(test) } }, test);
  return { ...measured, memory: step.memory, metrics: scored.reply.Scored.metrics };
}
