import ready from "ml-xgboost";
import { auc, numbers, peer } from "./peer.js";

const SETTINGS = { tree_method: "hist", grow_policy: "lossguide", max_leaves: 31, max_depth: 0, eta: 0.1 };

peer(async (data, timed) => {
  const [XGBoost, { train, test }] = await Promise.all([ready, numbers(data)]);
  const model = new XGBoost({ objective: "binary:logistic", iterations: 100, subsample: 1, ...SETTINGS });
  const answers = train.answers.map((answer) => Number(answer === train.answers[0]));
  await timed(() => model.train(train.rows, answers));
  return auc(model.predict(test.rows), test.answers);
});
