// Starts the engine from the module that the page compiled, then passes each message to it.

/** @param {unknown} cause */
const crash = (cause) => postMessage({ crash: String(cause) });

/** @param {WebAssembly.Module} module */
async function start(module) {
  const engine = await import(`./kindling-worker.js${location.search}`);
  await engine.default({ module_or_path: module });
  return engine;
}

/** For what the engine needs only now and then. It cannot await, so this blocks. @param {string} path */
function fetchSiteFile(path) {
  const request = new XMLHttpRequest();
  request.open("GET", path + location.search, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    throw "it does not answer";
  }
  if (request.status !== 200) throw `it answers with error ${request.status} for ${path}`;
  return new Uint8Array(request.response);
}
Object.assign(self, { fetchSiteFile });

/** @type {ReturnType<typeof start>} */
let started;

self.onmessage = ({ data }) => {
  if (data.module) started = start(data.module);
  started.then((engine) => data.module || engine.handle(data.id, data.request, data.blob)).catch(crash);
};
self.onmessageerror = () => crash("a message could not be read");
