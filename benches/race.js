// Kindling against its peers: each side in turn, several times, on the same data.

import { counted, judged, median, megabytes, seconds, times } from "./measure.js";
import { inChromium, natively } from "./ours.js";

/** @import { Work } from "./in-worker.js" */
/** @import { RaceRow } from "./measure.js" */
/** @import { Run, Timings } from "./ours.js" */
/** @import { Peer, Result } from "./peers.js" */

/**
 * @typedef {object} Quality
 * @property {string} label
 * @property {(run: Run) => number} of Ours.
 * @property {(value: number) => string} show
 * @property {(ours: number, theirs: number) => boolean} holds Whether ours is as good, but for chance.
 */

/** @param {string} label @param {Quality["of"]} of @param {number} margin @returns {Quality} */
export const higher = (label, of, margin = 0.005) => ({
  label,
  of,
  show: (value) => value.toFixed(4),
  holds: (ours, theirs) => ours >= theirs - margin,
});
/** @param {string} label @param {Quality["of"]} of @param {number} share @returns {Quality} */
export const lower = (label, of, share = 0.01) => ({
  label,
  of,
  show: (value) => value.toPrecision(4),
  holds: (ours, theirs) => ours <= theirs * (1 + share),
});
/** @param {string} label @param {Quality["of"]} of @param {number} share @returns {Quality} */
export const same = (label, of, share = 0) => ({
  label,
  of,
  show: counted,
  holds: (ours, theirs) => Math.abs(ours - theirs) <= share * theirs,
});

const ROUNDS = Number(process.env.ROUNDS ?? 3);
/** A side that has taken this long, with its preparations, sits out the later rounds. */
const PATIENCE_MS = 1000 * Number(process.env.PATIENCE ?? 20);

/**
 * @typedef {object} Race
 * @property {string} what
 * @property {string[]} files To learn from, and perhaps to score.
 * @property {(run: Timings) => number} time
 * @property {Quality} quality
 * @property {Peer[]} peers
 * @param {Race & Work} race @returns {Promise<RaceRow[]>}
 */
export async function race({ what, files, time, quality, peers, ...work }) {
  /** @type {[Run[], Timings[], Result[][]]} */
  const [chromium, native, theirs] = [[], [], peers.map(() => [])];
  const ours = () => median(chromium.map(time));
  const sides = [
    async () => chromium.push(await inChromium(files, work)),
    async () => native.push(natively(files, work)),
    ...peers.map((peer, at) => async () => theirs[at].push(await peer.run(ours() / peer.target))),
  ].map((run) => ({ run, spent: 0 }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const side of sides.filter(({ spent }) => spent < PATIENCE_MS)) {
      const start = performance.now();
      await side.run();
      side.spent += performance.now() - start;
    }
  }

  const own = quality.of(chromium[0]);
  return peers.map(({ name, target }, at) => {
    const [peerTime, { quality: other }] = [median(theirs[at].map((run) => run.seconds)), theirs[at][0]];
    const isStopped = other === undefined;
    const isFair = isStopped || quality.holds(own, other);
    return [
      what,
      seconds(ours()),
      seconds(median(native.map(time))),
      `${name} ${isStopped ? "stopped at " : ""}${seconds(peerTime)}`,
      `${isStopped ? "under " : ""}${times(ours() / peerTime)}`,
      isFair ? judged(`${target}x`, ours() / peerTime <= target) : `${target}x: **not at equal quality**`,
      `${quality.label} ${quality.show(own)} / ${isStopped ? "unknown" : quality.show(other)}`,
      megabytes(chromium[0].memory),
    ];
  });
}
