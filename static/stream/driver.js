// Sends commands and ticks to the worker one at a time, keeps checkpoints, and starts again from one after a failure.

import { Feed } from "./feed.js";

/** @import { Catalogue, Command, Frame, Host } from "./protocol.js" */
/** @import { Screen } from "./screen.js" */

const TICK_MS = 30;
const CHECKPOINT_MS = 2000;
/** Checkpoints take no more than one part in this many of the worker's time. */
const CHECKPOINT_PATIENCE = 20;
/** After a longer pause, as when the device slept, the stream does not try to catch up. */
const LONGEST_TICK_MS = 2000;
const MAX_RECOVERIES = 3;

export class Driver {
  #host;
  #screen;
  #preset;
  /** Each piece of work waits for the one before. */
  #queue;
  /** @type {Catalogue | undefined} */
  #catalogue;
  /** @type {Frame | undefined} */
  #frame;
  /** Kept here too, for a browser that refuses to store it. @type {Blob | undefined} */
  #checkpoint;
  /** @type {Feed | undefined} */
  #feed;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #lastTick = 0;
  #took = 0;
  #checkpointDue = 0;
  /** Since the last checkpoint. */
  #recoveries = 0;
  #isClosed = false;

  /**
   * @param {Host} host @param {Screen} screen @param {Promise<unknown>} after
   * @param {Command[]} [preset] If given, a stream that has never run takes these settings and starts at once.
   */
  constructor(host, screen, after, preset) {
    this.#host = host;
    this.#screen = screen;
    this.#queue = after;
    this.#preset = preset;
  }

  /** @param {Catalogue} catalogue */
  offer(catalogue) {
    const isOpen = this.#catalogue !== undefined;
    this.#catalogue = catalogue;
    this.#enqueue(async () => {
      if (isOpen) return this.#change({ offer: catalogue });
      this.#checkpoint = await this.#host.checkpoint().catch(() => undefined);
      await this.#open();
      if (!this.#preset || this.#checkpoint) return;
      for (const setting of this.#preset) await this.#change(setting);
      await this.#ask("play");
    });
  }

  /** What the person asked for. @param {Command} command */
  send(command) {
    this.#enqueue(async () => {
      this.#screen.note(null);
      this.#recoveries = 0;
      const file = await (typeof command === "object" && command.set ? this.#change(command) : this.#ask(command));
      await this.#save();
      if (file) this.#host.keep(file);
    });
  }

  close() {
    this.#isClosed = true;
    this.#follow();
    const last = async () => this.#frame?.playing && this.#save();
    return this.#queue.then(last).then(this.#host.stop, this.#host.stop);
  }

  /** @param {() => Promise<unknown>} work */
  #enqueue(work) {
    this.#queue = this.#queue
      .then(work)
      .catch((cause) => this.#recover(cause))
      .then(() => this.#follow());
  }

  /** @param {Command} command @param {{supplied?: boolean, file?: Blob}} options */
  async #ask(command, { supplied = true, file } = {}) {
    const { table, model } = (supplied && this.#frame) || {};
    const [json, given] = await this.#host.ask(JSON.stringify(command), table ?? undefined, model ?? undefined, file);
    /** @type {Frame} */
    const frame = JSON.parse(json);
    if (!this.#frame?.playing) this.#lastTick = performance.now();
    this.#frame = frame;
    if (frame.note) this.#screen.note(frame.note);
    if (supplied) this.#screen.show(frame);
    return given;
  }

  /** A command after which other supplies may be needed. @param {Command} command @param {Blob} [file] */
  async #change(command, file) {
    await this.#ask(command, { supplied: false, file });
    return this.#ask("look");
  }

  #open() {
    return this.#change({ open: this.#catalogue }, this.#checkpoint);
  }

  async #tick() {
    if (!this.#frame?.playing || this.#isClosed) return;
    const start = performance.now();
    const elapsed = Math.min(start - this.#lastTick, LONGEST_TICK_MS) / 1000;
    this.#lastTick = start;
    await this.#ask({
      tick: { elapsed, took: this.#took, now: Date.now(), ...this.#feed?.take(this.#frame.appetite) },
    });
    this.#took = (performance.now() - start) / 1000;
    if (start >= this.#checkpointDue || !this.#frame.playing) await this.#save();
  }

  async #save() {
    const start = performance.now();
    this.#checkpoint = await this.#ask("checkpoint", { supplied: false });
    this.#checkpointDue = start + Math.max(CHECKPOINT_MS, CHECKPOINT_PATIENCE * (performance.now() - start));
    this.#recoveries = 0;
    const events = this.#frame?.stats[0].value;
    const stored = this.#host.checkpoint(this.#checkpoint).then(
      () => this.#screen.checkpoint(`Checkpoint at event ${events}: a reload goes on from there.`),
      () => this.#screen.checkpoint("This browser does not store checkpoints, so a reload starts afresh."),
    );
    if (this.#isClosed) await stored;
  }

  /** @param {unknown} cause @returns {Promise<void>} */
  async #recover(cause) {
    if (this.#isClosed) return;
    try {
      if (++this.#recoveries <= MAX_RECOVERIES) {
        await this.#open();
        return this.#screen.note(`The stream has gone on from the last checkpoint. ${cause}`);
      }
      // Without its supplies and paused, it can at least be given other settings.
      await this.#ask({ open: this.#catalogue }, { supplied: false, file: this.#checkpoint });
      await this.#ask("pause", { supplied: false });
    } catch (next) {
      if (this.#recoveries <= MAX_RECOVERIES) return this.#recover(next);
      if (this.#frame) this.#frame.playing = false;
    }
    if (this.#frame) this.#screen.show(this.#frame);
    this.#screen.note(`The stream has stopped. ${cause}`);
  }

  /** Keeps the feed and the ticks as the last frame wants them. */
  #follow() {
    const frame = this.#isClosed || !this.#frame?.playing ? undefined : this.#frame;
    if (this.#feed?.address !== (frame?.feed ?? undefined)) {
      this.#feed?.close();
      this.#feed = frame?.feed ? new Feed(frame.feed, (state) => this.#screen.connection(state)) : undefined;
    }
    clearTimeout(this.#timer);
    if (frame)
      this.#timer = setTimeout(() => this.#enqueue(() => this.#tick()), this.#lastTick + TICK_MS - performance.now());
  }
}
