// Trunk does not hash the names of the worker's files. So index.html gets an id of the whole build, and the page asks
// for those files with it.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const site = process.env.TRUNK_STAGING_DIR ?? "dist";
const hash = createHash("sha256");
for (const name of readdirSync(site, { recursive: true, encoding: "utf8" }).sort()) {
  if (statSync(join(site, name)).isFile()) hash.update(readFileSync(join(site, name)));
}
const index = join(site, "index.html");
writeFileSync(index, readFileSync(index, "utf8").replace("BUILD_ID", hash.digest("hex").slice(0, 12)));
