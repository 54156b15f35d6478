export default {
  timeout: 240_000,
  expect: { timeout: 60_000 },
  workers: 1,
  reporter: "list",
  outputDir: "../../test-results/firefox",
};
