// Starts the engine from the module that the page compiled, then passes each message to it.

/** @typedef {Record<string, (...values: unknown[]) => unknown>} Functions */

/** @param {unknown} cause */
const crash = (cause) => postMessage({ crash: cause instanceof Unloaded ? cause.message : String(cause) });

class Unloaded extends Error {}

/** The engine is waiting in the middle of a call, so this must block. @param {string} file @param {WebAssembly.Exports} engine */
function loadPart(file, engine) {
  const request = new XMLHttpRequest();
  request.open("GET", file, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
    return /** @type {Functions} */ (
      new WebAssembly.Instance(new WebAssembly.Module(request.response), { engine }).exports
    );
  } catch {
    throw new Unloaded("a part of the engine could not be loaded. Check the connection, or reload the page.");
  }
}

/**
 * For each function that scripts/site/split.js moved to a part, one that loads the part and calls it there.
 * @param {WebAssembly.Module} module @param {() => WebAssembly.Exports} engine
 */
function standInsFor(module, engine) {
  /** @type {Record<string, Functions>[]} */
  const [standIns, parts] = [{}, {}];
  for (const { module: file, name } of WebAssembly.Module.imports(module)) {
    if (!file.endsWith(".wasm")) continue;
    standIns[file] ??= {};
    standIns[file][name] = (...values) => {
      parts[file] ??= loadPart(file, engine());
      return parts[file][name](...values);
    };
  }
  return standIns;
}

/** @param {WebAssembly.Module} module */
async function start(module) {
  const engine = await import(`./kindling-worker.js${location.search}`);
  Object.assign(self, { standIns: standInsFor(module, () => exports) });
  /** @type {WebAssembly.Exports} */
  const exports = await engine.default({ module_or_path: module });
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
