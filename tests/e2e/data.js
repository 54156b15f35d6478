// Made-up tables.

import { seeded } from "../../scripts/site/random.js";

export const file = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

export function csv(name, rows) {
  const cell = (value) => (/[",\n]/.test(value) ? `"${String(value).replaceAll('"', '""')}"` : value);
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.map(cell).join(","));
  return file(name, `${lines.join("\n")}\n`);
}

/** `label` follows `pay`; `age` and `city` are noise. */
export function people(count = 300, seed = 1, highFrom = 5000) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => {
    const pay = 1000 + Math.floor(random() * 8000);
    const noise = (random() + random() + random() - 1.5) * 2400;
    const [age, city] = [18 + Math.floor(random() * 50), random() < 0.5 ? "Oslo" : "Rome"];
    return { age, pay, city, label: pay + noise > highFrom ? "high" : "low" };
  });
}

/** For text without quoted cells. */
export function parse(text) {
  const [names, ...rows] = text
    .replace(/^\uFEFF/, "")
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(names.map((name, place) => [name, cells[place]])));
}
