// The figures of crates/recipe/src/report, as they arrive here.

export type Point = [number, number];

export interface Axis {
  label: string;
  scale: "linear" | "log" | "share" | "time" | { labels: string[] };
}

export interface Plot {
  x: Axis;
  y: Axis;
  /** A band's points come in pairs: its lower and its upper end. */
  series: { name: string; mark: "line" | "dots" | "guide" | "band" | "stems"; points: Point[] }[];
}

export interface Histogram {
  x: Axis;
  edges: number[];
  counts: number[];
  density: Point[];
  threshold?: number;
}

export interface Boxes {
  value: Axis;
  groups: [string, number[]][];
}

/** Its long lists of numbers are little-endian floats in base64. */
export interface MapFigure {
  axes: [string, string];
  x: string;
  y: string;
  colours: { label: string; groups: string[]; values: string } | null;
  rows: string;
  names: string[];
  landmarks: { name: string; group: number | null; trail: Point[] }[];
  view: [number, number, number, number] | null;
}

/** Its long lists of numbers are as a map's. */
export interface GraphLayer {
  names: string[];
  x: string;
  y: string;
  radii: string;
  measures: NonNullable<MapFigure["colours"]>[];
  links: string;
  directed: boolean;
  widths: string;
  words: string[];
}

export interface Network {
  nodes: { name: string; weight: number; group: number }[];
  links: { from: number; to: number; weight: number; detail: string }[];
}

export interface Bars {
  bars: [string, number][];
  scale: Axis["scale"];
}

export interface TreeNode {
  label: string;
  detail: string;
  children: TreeNode[];
}

export interface MarkedWord {
  gap: string;
  text: string;
  lemma: string;
  tag: string;
  valence: number;
  /** Of the entity that starts with it: its kind, its value, and how many words it has. */
  entity: [string, string, number] | null;
  suggestions: string[] | null;
}

export interface MarkedSentence {
  sentiment: string;
  words: MarkedWord[];
}

export interface Figures {
  stats: { label: string; value: string; help: string }[];
  table: {
    headings: { label: string; help: string; numeric: boolean }[];
    rows: { cells: string[]; tone: "plain" | "best" | "muted" }[];
  };
  bars: Bars;
  bar_sets: { title: string; detail: string; bars: Bars }[];
  matrix: {
    row_title: string;
    column_title: string;
    rows: string[];
    columns: string[];
    values: (number | null)[][];
    signed: boolean;
  };
  tree: TreeNode;
  hierarchy: TreeNode;
  images: { side: number; images: [string, number[]][] };
  marked: { title: string; sentences: MarkedSentence[] }[];
  passages: { title: string; pieces: [string, number][] }[];
  threshold: {
    positive: string;
    negative: string;
    positives: number;
    negatives: number;
    points: { threshold: number; caught: number; false_alarms: number }[];
    best: number;
  };
  plot: Plot;
  histogram: Histogram;
  boxes: Boxes;
  map: MapFigure;
  graph: { nodes: GraphLayer; communities: GraphLayer; starts_from_communities: boolean };
  network: Network;
  flow: Network;
}

/** One of them, under its key. */
export type Figure = { [Kind in keyof Figures]: Pick<Figures, Kind> }[keyof Figures];

export interface Block {
  title: string;
  caption: string;
  wide: boolean;
  figure: Figure;
}

/** What a figure can ask of the page. */
export interface Page {
  describeRow: DescribeRow;
  /** The model's, if it has one. */
  threshold?: number;
  useThreshold(threshold: number): void;
  /** From a block as JSON, its CSV or its SVG. */
  render(block: Blob, asCsv: boolean): Promise<Blob>;
}

/** The names and cells of a row of the table that a map is about. */
export type DescribeRow = (row: number) => Promise<[string, string | null][]>;
