// Starts the engine from the module that the page compiled, then passes each message to it.

/** @param {unknown} cause */
const crash = (cause) => postMessage({ crash: String(cause) });

/** @param {WebAssembly.Module} module */
async function start(module) {
  const engine = await import(`./kindling-worker.js${location.search}`);
  await engine.default({ module_or_path: module });
  return engine;
}

/** @type {ReturnType<typeof start>} */
let started;

self.onmessage = ({ data }) => {
  if (data.module) started = start(data.module);
  started.then((engine) => data.module || engine.handle(data.id, data.request, data.blob)).catch(crash);
};
self.onmessageerror = () => crash("a message could not be read");
