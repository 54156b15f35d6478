// Marking up film reviews, beside wink-nlp in the same browser.

import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { engine, file, jobSeconds, median, published, repeat, seconds, times } from "../measure.js";
import { inTab } from "../tab.js";

const REVIEWS = 5000;

/** Asks for what Kindling's tables hold, but for spelling, which it does not check. Its model is loaded untimed. */
const WINK = `
  import winkNLP from "wink-nlp";
  import model from "wink-eng-lite-web-model";
  const nlp = winkNLP(model);
  const { its } = nlp;
  globalThis.timeWink = (texts) => {
    const start = performance.now();
    let tokens = 0;
    for (const text of texts) {
      const document = nlp.readDoc(text);
      for (const what of [its.value, its.lemma, its.stem]) document.tokens().out(what);
      tokens += document.tokens().out(its.pos).length;
      document.entities().out(its.detail);
      document.sentences().out(its.sentiment);
    }
    return { seconds: (performance.now() - start) / 1000, tokens };
  };`;

/** @param {string[]} texts @returns {Promise<{seconds: number, tokens: number}>} */
const wink = (texts) =>
  inTab(async (page) => {
    const { outputFiles } = buildSync({ stdin: { contents: WINK, resolveDir: "." }, bundle: true, write: false });
    await page.evaluate(outputFiles[0].text);
    return page.evaluate((texts) => Reflect.get(globalThis, "timeWink")(texts), texts);
  });

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  async annotate() {
    const lines = gunzipSync(readFileSync(published("text/imdb-reviews.csv.gz")))
      .toString()
      .split(/\r?\n/, REVIEWS + 1)
      .map((line) => line.replaceAll("<br />", " "));
    writeFileSync(file("reviews-to-mark"), lines.join("\n"));
    const texts = lines.slice(1).map((line) => line.replace(/^"|"?,\w+$/g, "").replaceAll('""', '"'));
    const recipe = { version: 1, task: "annotate", data: "reviews", text: "review" };
    const runs = await repeat(3, async () => ({
      ours: await engine([file("reviews-to-mark")], { recipe }),
      theirs: await wink(texts),
    }));
    const ours = median(runs.map((run) => jobSeconds(run.ours, "")));
    const theirs = median(runs.map((run) => run.theirs.seconds));
    const [ourTokens, theirTokens] = [runs[0].ours.metrics, runs[0].theirs].map((own) =>
      own.tokens.toLocaleString("en"),
    );
    return [
      [
        "Marking up 5,000 film reviews, with loading the models and writing the tables",
        `${seconds(ours)}, ${ourTokens} tokens`,
        `wink-nlp in Chromium ${seconds(theirs)}, ${theirTokens} tokens`,
        times(ours / theirs),
        "at most 1x",
      ],
    ];
  },
};
