// What the peers in a worker share. Their tables are those that prepare.py wrote, in which the answer comes last.

/** @param {string} name */
export const fetchCsv = async (name) => (await fetch(`${name}.csv`)).text();

/** @param {string} csv Without quoted cells. */
export const rowsOf = (csv) =>
  csv
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));

/** Both parts of a data set as numbers. A category is its number in order of appearance. @param {string} data */
export async function numbers(data) {
  /** @type {Map<string, number>} */
  const codes = new Map();
  const number = (/** @type {string} */ cell) => {
    if (cell !== "" && !Number.isNaN(Number(cell))) return Number(cell);
    if (!codes.has(cell)) codes.set(cell, codes.size);
    return codes.get(cell) ?? 0;
  };
  const part = async (/** @type {string} */ name) => {
    const rows = rowsOf(await fetchCsv(`${data}-${name}`));
    return { rows: rows.map((row) => row.slice(0, -1).map(number)), answers: rows.map((row) => row.at(-1) ?? "") };
  };
  return { train: await part("train"), test: await part("test") };
}

/** Whichever of two classes the scores are for. @param {ArrayLike<number>} scores @param {string[]} answers */
export function auc(scores, answers) {
  const order = answers.map((_, row) => row).sort((a, b) => scores[a] - scores[b]);
  let [others, pairs] = [0, 0];
  for (const row of order) {
    if (answers[row] === answers[0]) pairs += others;
    else others += 1;
  }
  const share = pairs / (others * (answers.length - others));
  return Math.max(share, 1 - share);
}

/** @typedef {<T>(fit: () => T | Promise<T>) => Promise<T>} Timed */

/** @param {(data: string, timed: Timed) => Promise<number>} measure Fits within `timed`, and gives the quality. */
export function peer(measure) {
  let seconds = 0;
  /** @type {Timed} */
  const timed = async (fit) => {
    postMessage("started");
    const start = performance.now();
    const fitted = await fit();
    seconds = (performance.now() - start) / 1000;
    postMessage("fitted");
    return fitted;
  };
  self.onmessage = ({ data }) =>
    measure(data, timed).then(
      (quality) => postMessage({ seconds, quality }),
      (error) => postMessage({ error: String(error) }),
    );
}
