// Trunk's last step. It runs its own hooks all at once, and these must come in order.

import { checkSizes } from "./sizes.js";
import { splitEngine } from "./split.js";

if (process.env.TRUNK_PROFILE === "release") {
  const site = process.env.TRUNK_STAGING_DIR ?? "dist";
  splitEngine(site);
  checkSizes(site);
}
await import("./stamp.js");
