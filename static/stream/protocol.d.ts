// The commands and frames of crates/engine/src/live, and what src/pages/stream.rs gives the screen.

import type { Page } from "../figures/figures.js";

export type Command = string | Record<string, unknown>;

export type Catalogue = { tables: [number, string][]; models: [number, string][] };

export type Host = {
  /** Gives the frame as JSON, and the file that came with it. It fails if the worker has died. */
  ask(command: string, table?: number, model?: number, file?: Blob): Promise<[string, Blob | undefined]>;
  /** Stores a checkpoint, or else gives the stored one. */
  checkpoint(fresh?: Blob): Promise<Blob | undefined>;
  /** Adds a CSV file to the project. */
  keep(csv: Blob): void;
  render: Page["render"];
  /** Ends the worker. */
  stop(): void;
};

export type Button = { label: string; help: string; command: Command; primary: boolean };
export type Field = {
  key: string;
  label: string;
  help: string;
  value: string;
  choices: [value: string, label: string][];
  group: string;
};
export type Stat = { label: string; value: string; help: string };
export type Entry = { head: string; text: string; answer: [text: string, isRight: boolean | null] | null };
export type Bar = [label: string, length: number, text: string];
export type Chart = {
  times: number[];
  series: [name: string, figures: (number | null)[]][];
  is_share: boolean;
  marks: [time: number, name: string][];
};
export type Panel = {
  key: string;
  title: string;
  caption: string;
  content: { chart?: Chart; bars?: Bar[]; entries?: Entry[] };
  empty: string;
  button: Button | null;
};

export type Frame = {
  title: string;
  lead: string;
  origin: string;
  status: string;
  playing: boolean;
  buttons: Button[];
  form: Field[] | null;
  problem: string | null;
  note: string | null;
  stats: Stat[];
  panels: Panel[];
  example: string;
  table: number | null;
  model: number | null;
  feed: string | null;
  appetite: number;
};
