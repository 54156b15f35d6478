/** A file with its path within what was dropped. */
export type NamedFile = [path: string, content: Blob];

export interface Page {
  /** From 1. */
  number: number;
  text: string;
  /** It shows something, but has no text layer beyond a stamp or a header, and has not been read as a scan. */
  isScan: boolean;
}

/** What the worker is asked to read. */
export interface Job {
  content: Blob;
  isPdf: boolean;
  password?: string;
  /** The pages of a PDF to read as scans. Without it, the text layer of every page is read. */
  scans?: number[];
}

export type Outcome = { pages: Page[] } | { problem: string; isLocked: boolean };

export type Message = { share: number } | Outcome;

export type Progress = (share: number) => void;

export interface Document {
  path: string;
  content: Blob;
  password?: string;
  pages: Page[];
  /** Why it gave no text, or not all of it. */
  problem?: string;
  isLocked?: boolean;
}

export type Row = "page" | "file";
