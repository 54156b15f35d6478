// Tests that play the host get a copy of the site to edit, and a second origin.

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { serve } from "../../scripts/site/server.js";
import { test as base, expect } from "./fixtures.js";
import { App } from "./pages/app.js";

export const test = base.extend({
  host: async ({ playwright: _ }, use) => {
    const folder = mkdtempSync(join(tmpdir(), "kindling-site-"));
    cpSync(process.env.SITE ?? "dist", folder, { recursive: true });
    const server = await serve(folder, { base: "/some/where/" });
    const read = (path) => readFileSync(join(folder, path), "utf8");
    const write = (path, content) => writeFileSync(join(folder, path), content);
    await use({
      ...server,
      read,
      write,
      addSamples: (...entries) =>
        write("samples/samples.json", JSON.stringify([...entries, ...JSON.parse(read("samples/samples.json"))])),
      /** Makes a build of the files as they are now, and gives its id. */
      publish() {
        execFileSync("node", ["scripts/site/stamp.js"], { env: { ...process.env, TRUNK_STAGING_DIR: folder } });
        return read("index.html").match(/data-build="(\w+)"/)[1];
      },
    });
    server.close();
    rmSync(folder, { recursive: true });
  },

  /** It answers every request with its `content`, and lets other sites read that. */
  elsewhere: async ({ playwright: _ }, use) => {
    const elsewhere = { asked: [], content: "", type: "text/csv" };
    const server = createServer((request, response) => {
      elsewhere.asked.push(request);
      response.writeHead(200, { "Content-Type": elsewhere.type, "Access-Control-Allow-Origin": "*" });
      response.end(elsewhere.content);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    await use(Object.assign(elsewhere, { url: `http://127.0.0.1:${server.address().port}/` }));
    server.close().closeAllConnections();
  },

  origins: ({ host, elsewhere }, use) => use([host.url, elsewhere.url]),
  app: ({ app, host }, use) => use(new App(app.page, host.url)),
});

export { expect };
