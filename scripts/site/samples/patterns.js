// The samples of baskets and of click paths. Both are simulated.

import { seeded } from "../random.js";
import { csv } from "./tables.js";

const ORDERS = 5000;
const SHOPPERS = 2500;

/** What people come for: how often, and how likely each product then is. @type {[number, Record<string, number>][]} */
const ERRANDS = [
  [0.14, { Spaghetti: 0.9, "Tomato sauce": 0.8, Parmesan: 0.5, "Minced beef": 0.4, Basil: 0.25, "Red wine": 0.2 }],
  [0.16, { Cereal: 0.8, Milk: 0.85, Bananas: 0.4, "Orange juice": 0.3 }],
  [0.14, { Bread: 0.9, Butter: 0.65, Jam: 0.45, Tea: 0.25 }],
  [0.07, { Flour: 0.9, Sugar: 0.75, Eggs: 0.8, Butter: 0.55, "Baking powder": 0.4 }],
  [0.08, { Tortillas: 0.9, Salsa: 0.7, Avocados: 0.55, "Minced beef": 0.45, Limes: 0.35 }],
  [0.09, { Beer: 0.85, Crisps: 0.7, Peanuts: 0.35, "Frozen pizza": 0.35 }],
  [0.05, { Nappies: 0.9, "Baby wipes": 0.8, "Baby food": 0.5 }],
  [0.08, { Lettuce: 0.85, Tomatoes: 0.8, Cucumber: 0.6, Feta: 0.35, "Olive oil": 0.2 }],
  [0.04, { Gin: 0.8, Tonic: 0.9, Limes: 0.55 }],
  [1, { Milk: 0.1, Bananas: 0.12, Apples: 0.13, Coffee: 0.11, Eggs: 0.07, Yogurt: 0.09, Chocolate: 0.08, Soap: 0.04 }],
];

function orderLines() {
  const random = seeded(7);
  const products = [...new Set(ERRANDS.flatMap(([, wanted]) => Object.keys(wanted)))];
  const order = (/** @type {unknown} */ _, /** @type {number} */ place) => {
    const planned = ERRANDS.filter(([share]) => random() < share).flatMap(([, wanted]) => Object.entries(wanted));
    const basket = new Set(planned.filter(([, chance]) => random() < chance).map(([product]) => product));
    do basket.add(products[Math.floor(random() * products.length)]);
    while (random() < 0.3);
    const quantity = () => 1 + Math.floor(3 * random() ** 3);
    return [...basket].map((product) => ({ order: 10_001 + place, product, quantity: quantity() }));
  };
  return csv(Array.from({ length: ORDERS }, order).flat());
}

/** From each page of a shop, the chance of each next one. The rest leave. @type {Record<string, Record<string, number>>} */
const LINKS = {
  start: { Home: 0.5, Offers: 0.17, Product: 0.13, Blog: 0.12, Account: 0.08 },
  Home: { Search: 0.36, Category: 0.32, Offers: 0.12, Account: 0.06 },
  Search: { Product: 0.68, Search: 0.14, Category: 0.06 },
  Category: { Product: 0.62, Category: 0.1, Search: 0.1 },
  Offers: { Product: 0.66, Category: 0.14 },
  Blog: { Blog: 0.24, Product: 0.2, Home: 0.16 },
  Product: { Cart: 0.26, Reviews: 0.24, Product: 0.14, Search: 0.08 },
  Reviews: { Cart: 0.48, Product: 0.26 },
  Cart: { Checkout: 0.6, Product: 0.12, "Delivery costs": 0.14 },
  "Delivery costs": { Checkout: 0.25, Help: 0.15 },
  Checkout: { "Thank you": 0.76, Help: 0.08 },
  "Thank you": { Orders: 0.15 },
  Account: { Orders: 0.75, Home: 0.1 },
  Orders: { Returns: 0.35, Help: 0.15 },
  Returns: { Help: 0.45 },
  Help: { Home: 0.1 },
};

function clicks() {
  const random = seeded(8);
  const after = (/** @type {string} */ page) => {
    let left = random();
    return Object.keys(LINKS[page]).find((next) => {
      left -= LINKS[page][next];
      return left < 0;
    });
  };
  const events = [];
  for (let shopper = 1; shopper <= SHOPPERS; shopper++) {
    do {
      let time = Date.UTC(2025, 2, 3) + Math.floor(random() * 14 * 86_400) * 1000;
      for (let page = after("start"); page; page = after(page)) {
        events.push({ user: `u${shopper}`, time: new Date(time).toISOString().slice(0, 19), page });
        time += Math.floor(5 + 180 * random() ** 2) * 1000;
      }
    } while (random() < 0.55);
  }
  return csv(events.sort((a, b) => Date.parse(`${a.time}Z`) - Date.parse(`${b.time}Z`)));
}

/** @type {import("./index.js").Sample[]} */
export const SAMPLES = [
  {
    title: "Bought together",
    question: "What goes with spaghetti? (simulated)",
    name: "Grocery orders (simulated)",
    credit: "Simulated from a seed. None of these orders was placed.",
    picture: "baskets.svg",
    recipe: { task: "baskets", data: "orders.csv", basket: "order", item: "product" },
    content: orderLines,
  },
  {
    title: "Click paths",
    question: "Which way to the checkout? (simulated)",
    name: "Shop visits (simulated)",
    credit: "Simulated from a seed. None of these visitors exists.",
    picture: "paths.svg",
    recipe: { task: "sequences", data: "clicks.csv", user: "user", time: "time", item: "page" },
    content: clicks,
  },
];
