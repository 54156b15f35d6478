import { kmeans } from "ml-kmeans";
import { fetchCsv, peer, rowsOf } from "./peer.js";

const [GROUPS, STARTS] = [10, 10];

peer(async (data, timed) => {
  const rows = rowsOf(await fetchCsv(`${data}-test`)).map((row) => row.slice(0, -1).map(Number));
  const fits = await timed(() => Array.from({ length: STARTS }, (_, seed) => kmeans(rows, GROUPS, { seed })));
  const squares = (/** @type {{clusters: number[], centroids: number[][]}} */ { clusters, centroids }) =>
    rows.reduce((sum, row, at) => row.reduce((all, x, by) => all + (x - centroids[clusters[at]][by]) ** 2, sum), 0);
  return Math.min(...fits.map(squares));
});
