// The sample that explores a network.

import { readFileSync } from "node:fs";
import { csv, VEGA } from "./tables.js";

/** The Census Bureau's regions. Territories are in none, so their labels are spread. */
const REGIONS = {
  Northeast: "CT ME MA NH RI VT NJ NY PA",
  Midwest: "IL IN MI OH WI IA KS MN MO NE ND SD",
  South: "DE DC FL GA MD NC SC VA WV AL KY MS TN AR LA OK TX",
  West: "AZ CO ID MT NV NM UT WY AK CA HI OR WA",
};

/** The cells of each row. @param {string} name */
const rows = (name) =>
  readFileSync(`${VEGA}/${name}`, "utf8")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/).map((cell) => cell.replace(/^"|"$/g, "")));

const routes = () =>
  rows("flights-airport.csv").map(([origin, destination, flights]) => ({ origin, destination, flights }));

function airports() {
  const served = new Set(routes().flatMap(({ origin, destination }) => [origin, destination]));
  return rows("airports.csv")
    .filter(([code]) => served.has(code))
    .map(([code, airport, city, state, , latitude, longitude]) => ({
      code,
      name: `${city === "NA" ? airport : city} (${code})`,
      region: Object.entries(REGIONS).find(([, states]) => states.split(" ").includes(state))?.[0] ?? "",
      latitude: Number(latitude).toFixed(2),
      longitude: Number(longitude).toFixed(2),
    }));
}

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Explore a network",
    question: "Which airports hold the country together?",
    name: "Flight routes",
    credit:
      "Flights of 2008 from the U.S. Bureau of Transportation Statistics, and airports from the Federal Aviation Administration, by way of vega-datasets. Public domain.",
    picture: "network.svg",
    recipe: {
      task: "graph",
      data: "routes.csv",
      source: "origin",
      target: "destination",
      weight: "flights",
      directed: true,
      labels: "airports.csv",
      node_label: "region",
    },
    content: () => csv(routes()),
    second: { name: "airports.csv", content: () => csv(airports()) },
  },
];
