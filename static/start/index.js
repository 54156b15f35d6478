// Starts the page. Trunk.toml puts it where Trunk's inline script would be, which the content security policy forbids.

import { embedIfAsked } from "./embed.js";
import { keepFocus } from "./focus.js";
import { closeMenusWhenDone } from "./menus.js";

/** A module of one function, `(result v128) i32.const 0 i8x16.splat`. */
const USES_SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];
/** The copy for offline use waits until the first screen has had the connection to itself. */
const OFFLINE_DELAY_MS = 2000;

/** @param {string} text */
function giveUp(text) {
  const splash = document.getElementById("splash");
  splash?.setAttribute("role", "alert");
  splash?.replaceChildren(text);
}

async function start() {
  const { glue = "", wasm = "" } = document.getElementById("start")?.dataset ?? {};
  const offline = `./offline.js${new URL(import.meta.url).search}`;
  const isEmbedded = embedIfAsked();
  keepFocus();
  closeMenusWhenDone();
  await (await import(glue)).default({ module_or_path: wasm });
  if (isEmbedded || !("serviceWorker" in navigator)) return;
  // The page works without it, as where a private window refuses service workers.
  setTimeout(() => import(offline).then(({ install }) => install()).catch(() => {}), OFFLINE_DELAY_MS);
}

if (typeof WebAssembly === "undefined") {
  giveUp("Kindling needs WebAssembly, which is switched off in this browser. Allow it here, or use another browser.");
} else if (!WebAssembly.validate(new Uint8Array(USES_SIMD))) {
  giveUp(
    "This browser cannot run Kindling: it lacks WebAssembly SIMD. " +
      "Use Chrome or Edge 111, Firefox 114, Safari 16.4, or a later one.",
  );
} else {
  start().catch((cause) => giveUp(`Kindling could not start. Check the connection and reload the page. (${cause})`));
}
