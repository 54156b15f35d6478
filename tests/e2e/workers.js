// Ways to watch the page's workers, and to get in their way.

/** Makes a worker end as it does after a panic. */
export const kill = (worker) =>
  worker.evaluate(() => {
    self.onmessage = null;
    self.postMessage({ crash: "killed by a test" });
  });

/** Gives a function that tells the megabytes of all living workers. Must come before the page is opened. */
export async function watchMemory(page) {
  await page.addInitScript(() => {
    window.memories = new Map();
    window.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        this.addEventListener("message", ({ data }) => data.memory && window.memories.set(this, data.memory / 1e6));
      }
      terminate() {
        window.memories.delete(this);
        super.terminate();
      }
    };
  });
  return () => page.evaluate(() => [...window.memories.values()].reduce((sum, size) => sum + size, 0));
}

/** The next worker that is sent a request with this in its JSON never answers again, as if the work were endless. */
export async function stallAt(page, sign) {
  await page.evaluate((sign) => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      if (!JSON.stringify(message.request)?.includes(sign)) return post.call(this, message);
      Worker.prototype.postMessage = post;
      this.postMessage = () => {};
    };
  }, sign);
}
