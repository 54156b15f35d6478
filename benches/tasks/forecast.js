// Forecasts, with all their backtests, beside single fits of the peer's models.

import { engine, file, jobSeconds, median, peer, repeat, seconds, times } from "../measure.js";

/** @param {string} name @param {string} what @param {number} horizon @returns {Promise<import("../measure.js").Row>} */
async function compare(name, what, horizon) {
  const recipe = { version: 1, task: "forecast", data: name, time: "time", value: "value", horizon };
  const runs = await repeat(3, () => engine([file(`${name}-past`), file(`${name}-future`)], { recipe }));
  const [ours, theirs] = [median(runs.map((run) => jobSeconds(run, ""))), peer("forecast", name)];
  return [
    `Forecasting ${what} (five methods, with backtests)`,
    `${seconds(ours)}, MAE ${runs[0].scored.mae.toPrecision(3)}`,
    `statsforecast (${theirs.models} models, once) ${seconds(theirs.seconds)}, best MAE ${theirs.best_mae.toPrecision(3)}`,
    times(ours / theirs.seconds),
    "at most 1x",
  ];
}

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  forecast: async () => [
    await compare("airline-passengers", "12 months of airline passengers", 12),
    await compare("mauna-loa-co2-weekly", "52 weeks of CO₂", 52),
  ],
};
