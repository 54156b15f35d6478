// Trunk's last step. It runs its own hooks all at once, and these must come in order.

import { splitEngine } from "./split.js";

if (process.env.TRUNK_PROFILE === "release") splitEngine(process.env.TRUNK_STAGING_DIR ?? "dist");
await import("./stamp.js");
