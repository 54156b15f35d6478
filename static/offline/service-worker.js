// Serves one build of the site, from its cache where it can. scripts/site/stamp.js writes `BUILD` in front of this.
//
// A file is kept under its digest and checked against it, so a page never gets a file of another build, and an update
// fetches only what has changed.

/** @import { Scope } from "./scope.js" */

const scope = /** @type {Scope} */ (/** @type {unknown} */ (self));

const digests = new Map(Object.entries(BUILD.digests));
const ROOT = scope.registration.scope;
const PAGE = "index.html";

const openCache = () => caches.open(`kindling ${ROOT}`);

/** A host edits these, so they belong to no build. @param {string} path */
const isSample = (path) => path.startsWith("samples/");

/** @param {string} path */
const addressOf = (path) => ROOT + path.split("/").map(encodeURIComponent).join("/");

/** @param {string} path */
const keyOf = (path) =>
  isSample(path) ? addressOf(path) : `${addressOf(path)}?${encodeURIComponent(digests.get(path) ?? BUILD.id)}`;

/** @param {string} path */
async function download(path) {
  const response = await fetch(`${addressOf(path)}?${BUILD.id}`, { cache: "no-cache", integrity: digests.get(path) });
  if (!response.ok) throw new Error(`The host answered ${response.status} for ${path}`);
  // The page has no digest, as some hosts add to it.
  if (path === PAGE && !(await response.clone().text()).includes(BUILD.id)) throw new Error("The site has changed");
  // Without its address, which a script would take for its own in a later build.
  return new Response(response.body, { headers: response.headers });
}

/** @param {string} path */
async function store(path) {
  const cache = await openCache();
  if (isSample(path) || !(await cache.match(keyOf(path)))) await cache.put(keyOf(path), await download(path));
}

/** A full disk does not stop a file from being used. @param {string} path @param {Response} response */
async function keep(path, response) {
  await openCache()
    .then((cache) => cache.put(keyOf(path), response))
    .catch(() => {});
}

/** @param {string} path */
const kept = (path) =>
  openCache()
    .then((cache) => cache.match(keyOf(path), { ignoreVary: true }))
    .catch(() => undefined);

/** @param {string} path @param {(work: Promise<unknown>) => void} meanwhile */
async function fileOfBuild(path, meanwhile) {
  const found = await kept(path);
  if (found) return found;
  try {
    const response = await download(path);
    meanwhile(keep(path, response.clone()));
    return response;
  } catch (cause) {
    // The host may have moved on to another build, which the page then offers.
    meanwhile(scope.registration.update().catch(() => {}));
    if (path === PAGE) return fetch(addressOf(PAGE)).then(({ body, headers }) => new Response(body, { headers }));
    throw cause;
  }
}

/** @param {string} path @param {(work: Promise<unknown>) => void} meanwhile */
async function freshSample(path, meanwhile) {
  try {
    const response = await fetch(addressOf(path), { cache: "no-cache", mode: "same-origin" });
    if (response.ok) meanwhile(keep(path, response.clone()));
    return response;
  } catch {
    return (await kept(path)) ?? Response.error();
  }
}

async function dropOtherBuilds() {
  const [cache, keys] = [await openCache(), new Set([PAGE, ...digests.keys()].map(keyOf))];
  const isStale = (/** @type {Request} */ { url }) => !keys.has(url) && !isSample(url.slice(ROOT.length));
  await Promise.all((await cache.keys()).filter(isStale).map((request) => cache.delete(request)));
}

/** It runs in the page below. */
async function handOver() {
  const { serviceWorker } = navigator;
  const goBack = () => location.replace(`./${location.search}${location.hash}`);
  serviceWorker.oncontrollerchange = serviceWorker.onmessage = goBack;
  const { waiting } = await serviceWorker.ready;
  if (waiting) waiting.postMessage("take over");
  else goBack();
}

/**
 * A page that requests nothing. Chromium stops this worker before the next takes over, and a request that comes
 * meanwhile starts it again, which puts the update off until it has been idle for 30 seconds.
 */
const UPDATE_PAGE = `<!doctype html><html lang="en"><meta name="color-scheme" content="light dark">
<title>Updating Kindling</title><link rel="icon" href="data:,"><script>(${handOver})()</script>`;

scope.addEventListener("install", (event) => {
  // The host may have removed a sample.
  event.waitUntil(
    Promise.all(BUILD.atOnce.map((path) => (isSample(path) ? store(path).catch(() => {}) : store(path)))),
  );
});

scope.addEventListener("activate", (event) => event.waitUntil(dropOtherBuilds().then(() => scope.clients.claim())));

// A page asks whether this build may take over, and then that it does. Any other tab would be left without its files.
scope.addEventListener("message", (event) => {
  const takeOver = async () => {
    const tabs = await scope.clients.matchAll({ includeUncontrolled: true });
    const pages = tabs.filter(({ url }) => [ROOT, ROOT + PAGE].includes(url.split(/[?#]/)[0]));
    const isOnlyTab = pages.length <= 1;
    return isOnlyTab && event.data === "take over" ? scope.skipWaiting() : event.source?.postMessage(isOnlyTab);
  };
  event.waitUntil(takeOver());
});

scope.addEventListener("fetch", (event) => {
  const { href, origin, pathname, search } = new URL(event.request.url);
  if (event.request.method !== "GET" || !href.startsWith(ROOT)) return;
  const path = decodeURIComponent((origin + pathname).slice(ROOT.length)) || PAGE;
  const meanwhile = (/** @type {Promise<unknown>} */ work) => event.waitUntil(work);
  const isOfAnotherBuild = /^\?[0-9a-f]{12}$/.test(search) && search !== `?${BUILD.id}`;
  if (isSample(path)) event.respondWith(freshSample(path, meanwhile));
  else if (path === "update")
    event.respondWith(new Response(UPDATE_PAGE, { headers: { "Content-Type": "text/html" } }));
  else if (path === PAGE) event.respondWith(fileOfBuild(path, meanwhile));
  else if (digests.has(path)) event.respondWith(isOfAnotherBuild ? Response.error() : fileOfBuild(path, meanwhile));
});
