// The sample that forecasts.

import { readFileSync } from "node:fs";
import { csv, VEGA } from "./tables.js";

function readings() {
  const [, ...lines] = readFileSync(`${VEGA}/co2-concentration.csv`, "utf8").trim().split("\n");
  return csv(lines.map((line) => line.split(",")).map(([month, ppm]) => ({ month, "CO₂ (ppm)": ppm })));
}

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Forecast",
    question: "How much CO₂ will be in the air in five years?",
    name: "CO₂ at Mauna Loa",
    credit: "Monthly CO₂ at Mauna Loa, 1958 to 2020: Scripps CO₂ Program, CC BY 4.0, by way of vega-datasets.",
    picture: "forecast.svg",
    recipe: { task: "forecast", data: "co2.csv", time: "month", value: "CO₂ (ppm)", horizon: 60 },
    content: readings,
  },
];
