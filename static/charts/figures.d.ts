// The figures of crates/recipe/src/report, as they arrive here.

export type Point = [number, number];

export interface Axis {
  label: string;
  scale: "linear" | "log" | "share" | "time" | { labels: string[] };
}

export interface Plot {
  x: Axis;
  y: Axis;
  series: { name: string; mark: "line" | "dots" | "guide"; points: Point[] }[];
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

export interface Network {
  nodes: { name: string; weight: number; group: number }[];
  links: { from: number; to: number; weight: number; detail: string }[];
}

/** Those that ECharts draws. */
export type ChartFigure =
  { plot: Plot } | { histogram: Histogram } | { boxes: Boxes } | { network: Network } | { flow: Network };

export type Figure = ChartFigure | { map: MapFigure };

/** The names and cells of a row of the table that a map is about. */
export type DescribeRow = (row: number) => Promise<[string, string | null][]>;
