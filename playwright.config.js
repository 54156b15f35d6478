import { defineConfig } from "@playwright/test";
import { LAUNCH } from "./scripts/site/chromium.js";

export default defineConfig({
  testDir: "tests/e2e",
  // A run already uses every core.
  workers: 1,
  timeout: 240_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    launchOptions: LAUNCH,
    viewport: { width: 1440, height: 900 },
    // offline.spec.js allows it.
    serviceWorkers: "block",
    screenshot: "only-on-failure",
    actionTimeout: 30_000,
  },
});
