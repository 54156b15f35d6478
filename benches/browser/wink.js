// Asks for what Kindling's tables hold, but for spelling, which it does not check.

import model from "wink-eng-lite-web-model";
import winkNLP from "wink-nlp";
import { fetchCsv, peer } from "./peer.js";

peer(async (data, timed) => {
  const nlp = winkNLP(model);
  // Its own declarations of these do not fit `out`.
  const its = /** @type {any} */ (nlp.its);
  const lines = (await fetchCsv(data)).trim().split("\n").slice(1);
  const texts = lines.map((line) => line.replace(/^"|"?,\w+$/g, "").replaceAll('""', '"'));
  /** @param {string} text */
  const tokensOf = (text) => {
    const document = nlp.readDoc(text);
    for (const what of [its.value, its.lemma, its.stem]) document.tokens().out(what);
    document.entities().out(its.detail);
    document.sentences().out(its.sentiment);
    return document.tokens().out(its.pos).length;
  };
  return timed(() => texts.reduce((sum, text) => sum + tokensOf(text), 0));
});
