// Forecasts, with all their backtests, beside single fits of the peer's four models, of which the best is scored.

import { file } from "../measure.js";
import { jobs } from "../ours.js";
import { python } from "../peers.js";
import { lower, race } from "../race.js";

/** @param {string} name @param {string} what @param {number} horizon */
const forecast = (name, what, horizon) =>
  race({
    what: `Forecasting ${what} (five methods, with backtests)`,
    files: [`${name}-past`, `${name}-future`].map(file),
    recipe: { task: "forecast", time: "time", value: "value", horizon },
    time: jobs(""),
    // The error of one stretch moves by far more than this from one stretch to the next.
    quality: lower("MAE", (run) => run.scored.mae, 0.1),
    peers: [python("statsforecast", 1, "forecast", name)],
  });

/** @type {import("../measure.js").Benchmarks} */
export const BENCHMARKS = {
  airline: () => forecast("airline-passengers", "12 months of airline passengers", 12),
  co2: () => forecast("mauna-loa-co2-weekly", "52 weeks of CO₂", 52),
};
