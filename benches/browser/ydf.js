// It has no settings: up to 300 trees of depth 6, with early stopping. Its time includes reading the CSV.

import start from "ydf-training";
import { auc, fetchCsv, peer, rowsOf } from "./peer.js";

peer(async (data, timed) => {
  const [ydf, train, test] = await Promise.all([start(), fetchCsv(`${data}-train`), fetchCsv(`${data}-test`)]);
  const target = test.slice(0, test.indexOf("\n")).split(",").at(-1);
  const model = await timed(() => new ydf.GradientBoostedTreesLearner(target, "CLASSIFICATION").train(train));
  const answers = rowsOf(test).map((row) => row.at(-1) ?? "");
  return auc(model.predict(test), answers);
});
