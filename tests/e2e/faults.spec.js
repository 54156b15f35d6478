import { csv, people } from "./data.js";
import { expect, test } from "./fixtures.js";

test("a worker that runs out of memory gives a message, and the data can still be trained on", async ({
  app,
  page,
}) => {
  await app.open(csv("people.csv", people()));
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    window.isStarved = true;
    Worker.prototype.postMessage = function (message) {
      if (!message.request?.Work || !window.isStarved) return post.call(this, message);
      // What a worker says when an allocation fails.
      setTimeout(() =>
        this.dispatchEvent(new MessageEvent("message", { data: { crash: "RuntimeError: unreachable" } })),
      );
    };
  });
  await app.button("Train").click();
  await expect(app.alert).toContainText("ran out of memory");
  await expect.poll(() => page.workers().length).toBe(1);
  await page.evaluate(() => Object.assign(window, { isStarved: false }));
  await app.follow("people.csv");
  await app.data.trainQuickly();
});

test("a file that is dropped while another is being read is opened too", async ({ app, page }) => {
  let letEngineLoad;
  const held = new Promise((resolve) => {
    letEngineLoad = resolve;
  });
  await page.route("**/kindling-worker_bg.wasm*", (route) => held.then(() => route.continue()));
  await app.start();
  for (const name of ["first.csv", "second.csv"]) {
    await page.evaluate(
      ([name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, csv(name, people()).buffer.toString()],
    );
  }
  letEngineLoad();
  await expect(app.heading).toHaveText("second.csv");
  await app.follow("first.csv");
  await app.data.trainQuickly();
});
