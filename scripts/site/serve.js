// Serves dist/. The port stays the same from run to run, because a browser keeps projects by address.

import { serve } from "./server.js";

const port = Number(process.env.PORT ?? 8080);
try {
  const { url } = await serve("dist", { port, base: process.env.BASE_PATH });
  console.log(`Kindling is at ${url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`Cannot serve on port ${port}: ${error}. Choose another with PORT=8081 scripts/run`);
  process.exit(1);
}
