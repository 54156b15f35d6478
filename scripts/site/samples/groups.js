// The samples that find groups and see the shape.

import { seeded } from "../random.js";
import { DIGITS } from "./predict.js";
import { csv } from "./tables.js";

/** Each kind's share of the shoppers, its usual numbers, and how often it is married and shops online. */
const KINDS = [
  { share: 0.36, age: 26, income: 29_000, visits: 9, basket: 21, married: 0.1, online: 0.9 },
  { share: 0.3, age: 41, income: 54_000, visits: 4, basket: 118, married: 0.9, online: 0.25 },
  { share: 0.2, age: 69, income: 27_000, visits: 13, basket: 26, married: 0.55, online: 0.04 },
  { share: 0.14, age: 50, income: 118_000, visits: 2.5, basket: 74, married: 0.8, online: 0.8 },
];
const SHOPPERS = 1500;

function shoppers() {
  const random = seeded(2);
  const near = (/** @type {number} */ usual, /** @type {number} */ spread) =>
    usual * Math.exp(2 * spread * (random() + random() + random() - 1.5));
  const rows = Array.from({ length: SHOPPERS }, () => {
    let mark = random();
    const kind =
      KINDS.find(({ share }) => {
        mark -= share;
        return mark < 0;
      }) ?? KINDS[0];
    return {
      age: Math.round(near(kind.age, 0.12)),
      income: Math.round(near(kind.income, 0.18) / 100) * 100,
      status: random() < kind.married ? "married" : "single",
      "visits a month": Math.round(near(kind.visits, 0.2)),
      "spend a visit": near(kind.basket, 0.2).toFixed(2),
      shops: random() < kind.online ? "online" : "in store",
    };
  });
  return csv(rows);
}

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Find groups",
    question: "What kinds of shopper are there? (simulated)",
    name: "Shoppers (simulated)",
    credit: "Simulated from a seed. None of these shoppers exists.",
    picture: "groups.svg",
    recipe: { task: "cluster", data: "shoppers.csv" },
    content: shoppers,
  },
  {
    ...DIGITS,
    title: "See the shape",
    question: "How few numbers does a digit need?",
    name: "The shape of digits",
    picture: "shape.svg",
    recipe: { task: "reduce", data: "digits.csv.gz", ignore: ["digit"], standardize: false },
  },
];
