import { expect, test } from "./fixtures.js";

test("the policy refuses inline scripts and styles, and code from text", async ({ page, site }) => {
  await page.goto(site);
  const refused = await page.evaluate(
    () =>
      new Promise((resolve) => {
        const seen = [];
        addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI }) => {
          if (seen.push(`${effectiveDirective} ${blockedURI}`) === 3) resolve(seen.sort());
        });
        document.head.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
        document.body.setAttribute("style", "color: red");
        setTimeout(() => setTimeout("window.ran = true"));
      }),
  );
  expect(refused).toEqual(["script-src eval", "script-src-elem inline", "style-src-attr inline"]);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test("a browser without WebAssembly SIMD is told what it lacks", async ({ app, page, site }) => {
  await page.addInitScript(() => {
    const { validate } = WebAssembly;
    const SIMD_PREFIX = 0xfd;
    WebAssembly.validate = (bytes) => !bytes.includes(SIMD_PREFIX) && validate(bytes);
  });
  await page.goto(site);
  await expect(app.alert).toContainText("it lacks WebAssembly SIMD");
});

test("a page whose code does not arrive says so", async ({ app, page, site }) => {
  await page.route("**/*_bg.wasm", (route) => route.abort());
  await page.goto(site);
  await expect(app.alert).toContainText("Kindling could not start");
});
