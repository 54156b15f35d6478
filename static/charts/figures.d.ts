// The figures of crates/recipe/src/report/figures.rs, as they arrive here.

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
}

export interface Boxes {
  value: Axis;
  groups: [string, number[]][];
}

export type Figure = { plot: Plot } | { histogram: Histogram } | { boxes: Boxes };
