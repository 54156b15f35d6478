// Every test gets the site on a sub-path, and fails if the page throws or asks another origin for anything.

import { test as base, expect } from "@playwright/test";
import { serve } from "../../scripts/site/server.js";
import { App } from "./pages/app.js";

export const test = base.extend({
  site: [
    async ({ playwright: _ }, use) => {
      const site = await serve(process.env.SITE ?? "dist", { base: "/some/where/" });
      await use(site.url);
      site.close();
    },
    { scope: "worker" },
  ],

  requests: async ({ context, site }, use) => {
    const urls = [];
    const outside = (url) => new URL(url).origin !== new URL(site).origin;
    context.on("request", (request) => urls.push(request.url()));
    await context.route(outside, (route) => route.abort());
    await use(urls);
    expect(urls.filter((url) => !url.startsWith("data:") && outside(url))).toEqual([]);
  },

  app: async ({ page, context, site, requests: _ }, use) => {
    const errors = [];
    context.on("weberror", (error) => errors.push(error.error().stack));
    await use(new App(page, site));
    expect(errors).toEqual([]);
  },
});

export { expect };
