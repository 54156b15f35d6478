// Prints the webdriver.json with which wasm-pack starts this machine's Chromium.

import { QUIET_FLAGS } from "./chromium.js";

const args = [...QUIET_FLAGS, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
console.log(JSON.stringify({ "goog:chromeOptions": { binary: process.env.CHROMIUM, args } }));
