// Every test gets the site on a sub-path, and fails if the page throws, breaks its content security policy, or asks
// another origin for anything. SITE_URL names a site that is already being served.

import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/site/server.js";
import { App } from "./pages/app.js";

export const test = base.extend({
  site: [
    async ({ playwright: _ }, use) => {
      if (process.env.SITE_URL) return use(process.env.SITE_URL);
      const site = await serve(process.env.SITE ?? "dist", { base: "/some/where/" });
      await use(site.url);
      site.close();
    },
    { scope: "worker" },
  ],

  /** The addresses whose origins the page may ask. */
  origins: ({ site }, use) => use([site]),

  requests: async ({ context, origins }, use) => {
    const urls = [];
    const outside = (url) => origins.every((allowed) => new URL(url).origin !== new URL(allowed).origin);
    context.on("request", (request) => urls.push(request.url()));
    await context.route(outside, (route) => route.abort());
    await use(urls);
    expect(urls.filter((url) => !url.startsWith("data:") && outside(url))).toEqual([]);
  },

  app: async ({ page, context, site, requests: _ }, use) => {
    const errors = [];
    context.on("weberror", (error) => errors.push(error.error().stack));
    await context.addInitScript(() =>
      addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI, sourceFile }) =>
        reportError(new Error(`The policy's ${violatedDirective} refused ${blockedURI} from ${sourceFile}`)),
      ),
    );
    await use(new App(page, site));
    expect(errors).toEqual([]);
  },
});

export { expect };
