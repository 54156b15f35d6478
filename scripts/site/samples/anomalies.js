// The sample that finds odd rows.

import { seeded } from "../random.js";
import { csv } from "./tables.js";

/** Made up. One in a hundred is a fraud of one of three kinds, and some honest payments are unusual too. */
function payments() {
  const random = seeded(6);
  const bell = () => (random() + random() + random() - 1.5) * 2;
  const around = (/** @type {number} */ middle, /** @type {number} */ spread) => middle * Math.exp(spread * bell());
  const frauds = [
    () => ({ amount: around(900, 0.6), hour: Math.floor(random() * 5) }),
    () => ({ amount: around(1.5, 0.4), payments_that_day: Math.round(around(14, 0.3)), channel: "Online" }),
    () => ({ amount: around(300, 0.5), km_from_home: around(2500, 0.7), channel: "Cash machine" }),
  ];
  const rows = Array.from({ length: 5000 }, (_, place) => {
    const isFraud = random() < 0.01;
    const row = {
      payment_id: `P${100_000 + place * 3}`,
      amount: around(32, 0.9),
      hour: Math.round(14.5 + 3 * bell()),
      km_from_home: around(random() < 0.02 ? 300 : 5, 0.9),
      payments_that_day: Math.ceil(around(1.6, 0.5)),
      channel: random() < 0.6 ? "Shop" : random() < 0.8 ? "Online" : "Cash machine",
      fraud: isFraud ? "yes" : "no",
      ...(isFraud && frauds[place % frauds.length]()),
    };
    return { ...row, amount: row.amount.toFixed(2), km_from_home: row.km_from_home.toFixed(1) };
  });
  return csv(rows);
}

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Find odd rows",
    question: "Which payments look wrong? (simulated)",
    name: "Card payments (simulated)",
    credit: "Simulated from a seed. None of these payments was made.",
    picture: "anomalies.svg",
    recipe: { task: "anomalies", data: "payments.csv", label: "fraud", contamination: 0.01 },
    content: payments,
  },
];
