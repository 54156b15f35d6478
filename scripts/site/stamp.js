// Gives the build an id, which the page adds to the addresses of the files that it loads later,
// and writes the service worker with the list of those files.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";

const PAGE = "index.html";
const SERVICE_WORKER = "service-worker.js";
/** Past these, a file or a folder is stored for offline use only once it is used. */
const SMALL_FILE_BYTES = 250_000;
const SMALL_FOLDER_BYTES = 1_000_000;
const GUARD = "/* Refuses a page of another build. */";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const read = (/** @type {string} */ path) => readFileSync(join(site, path), "utf8");
const sizeOf = (/** @type {string} */ path) => statSync(join(site, path)).size;
const folderOf = (/** @type {string} */ path) => (path.includes("/") ? path.split("/")[0] : "");
const paths = readdirSync(site, { recursive: true, encoding: "utf8" })
  .filter((path) => statSync(join(site, path)).isFile() && path !== SERVICE_WORKER)
  .map((path) => path.replaceAll(sep, "/"))
  .sort();

/** @param {string} path */
function digestOf(path) {
  const hash = createHash("sha256").update(readFileSync(join(site, path)));
  return `sha256-${hash.digest("base64")}`;
}

/** For where there is no service worker. @param {string} path @param {string} id */
function guardModule(path, id) {
  const script = read(path);
  if (!/\bexport\s*\{/.test(script)) return;
  const guard =
    `${GUARD} if (/\\?[0-9a-f]{12}$/.test(import.meta.url) && !import.meta.url.endsWith("${id}")) ` +
    `throw new Error("Kindling has been updated. Reload the page.");`;
  const unguarded = script.startsWith(GUARD) ? script.slice(script.indexOf("\n") + 1) : script;
  writeFileSync(join(site, path), `${guard}\n${unguarded}`);
}

/** The code at the top of the site, and whatever else is small. @param {string} path */
function isStoredAtOnce(path) {
  const folder = folderOf(path);
  if (!folder && /\.(js|css|wasm)$/.test(path)) return true;
  const folderSize = paths.filter((other) => folderOf(other) === folder).reduce((sum, other) => sum + sizeOf(other), 0);
  return sizeOf(path) <= SMALL_FILE_BYTES && (["", "samples"].includes(folder) || folderSize <= SMALL_FOLDER_BYTES);
}

const id = createHash("sha256").update(paths.map(digestOf).join()).digest("hex").slice(0, 12);
const page = read(PAGE);
writeFileSync(join(site, PAGE), page.replaceAll(page.match(/data-build="(\w+)"/)?.[1] ?? "BUILD_ID", id));
const loadedLater = paths.filter((path) => !folderOf(path) && path.endsWith(".js") && !page.includes(`/${path}`));
for (const path of loadedLater) guardModule(path, id);

const fixed = paths.filter((path) => path !== PAGE && folderOf(path) !== "samples");
/** @type {import("../../static/offline/scope.js").Build} */
const build = {
  id,
  digests: Object.fromEntries(fixed.map((path) => [path, digestOf(path)])),
  atOnce: paths.filter(isStoredAtOnce),
};
const worker = readFileSync(new URL(`../../static/offline/${SERVICE_WORKER}`, import.meta.url), "utf8");
writeFileSync(join(site, SERVICE_WORKER), `const BUILD = ${JSON.stringify(build)};\n\n${worker}`);
