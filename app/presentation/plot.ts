import type { LengthText } from "./conditions-text.js";
import type { Cell } from "./csv-table.js";

/** After Okabe and Ito's colour-blind-safe palette, as [on light, on dark]. x, y and z are for those axes alone. */
export const PLOT_COLORS = {
  x: ["#0072b2", "#5aabff"],
  y: ["#d55e00", "#f5904a"],
  z: ["#008a63", "#35c99c"],
  ink: ["#1b2430", "#e6ebf1"],
  muted: ["#6b7683", "#97a3b1"],
  purple: ["#a8508a", "#dc94c1"],
  amber: ["#b37b00", "#f0c44a"],
  indigo: ["#4b3fb5", "#a9a0ff"],
  danger: ["#c0262d", "#ff7b80"],
  faint: ["#c3cad3", "#434e5c"],
  // For a rising value. Each stands out more than the last, so the order shows in grey too.
  level1: ["#8fc7e8", "#3d5a9e"],
  level2: ["#3fae9c", "#2f9c96"],
  level3: ["#d98a00", "#8fcb4e"],
  level4: ["#c2372e", "#ffb347"],
  level5: ["#4a0d5c", "#fff3c4"],
} as const;
export type PlotColor = keyof typeof PLOT_COLORS;

export const AXIS_COLORS = ["x", "y", "z"] as const;
export const AXIS_LABELS = ["Fx", "Fy", "Fz"] as const;
/** For series that are not axes. */
export const OTHER_COLORS = ["indigo", "amber", "purple", "ink", "muted"] as const;

export interface PlotAxis {
  label: string;
  /** Empty for a pure number. */
  unit: string;
  min?: number;
  max?: number;
  /** Between ticks, such as 90 for angles. */
  step?: number;
  log?: boolean;
  /** Names for the values 0, 1, 2 and so on, which then are the only ticks. */
  categories?: readonly string[];
}

export interface Series {
  label: string;
  /** `band` is a pale fill from `low` to `y`; `envelope` a solid one, for a signal reduced to minima and maxima. */
  kind: "line" | "dashed" | "points" | "hollow-points" | "band" | "envelope";
  color: PlotColor;
  x: ArrayLike<number>;
  /** NaN leaves a gap. */
  y: ArrayLike<number>;
  low?: ArrayLike<number>;
  /** With `low`, gives points their error bars. */
  high?: ArrayLike<number>;
  /** The shape of its points, counted from the circle. */
  marker?: number;
  /** For each point, the run that a click on it opens. */
  runs?: (number | undefined)[];
  /** Its place in the plot's `lanes`. */
  lane?: number;
  /** For a line whose colour has to be read. */
  thick?: boolean;
  /** Keeps it out of the legend. */
  unlisted?: boolean;
}

/** One description serves the screen, saved images, saved tables and the report. */
export interface PlotSpec {
  title: string;
  /** For a title that holds lengths, so that they follow the units of the axes. */
  titleIn?(length: LengthText): string;
  x: PlotAxis;
  y: PlotAxis;
  series: Series[];
  /** Stacks the plot: a y axis for each strip, from the top, in place of `y`. */
  lanes?: PlotAxis[];
  /** Shaded stretches of x. */
  regions?: { from: number; to: number; color: PlotColor; label?: string }[];
  /** Thin vertical lines. */
  rules?: { x: number; color: PlotColor; label?: string }[];
  /** The same scale on both axes, for loops and outlines. */
  equalScale?: boolean;
  /** A heat map stretched over the data area: a PNG as a data URL, and the numbers to save in place of the series. */
  image?: { url: string; table(): [header: string[], rows: Cell[][]] };
}

export function axisTitle({ label, unit }: Pick<PlotAxis, "label" | "unit">): string {
  return unit ? `${label} [${unit}]` : label;
}

/** Each strip as a plot of its own. A plot that is not stacked has one. */
export function lanesOf(spec: PlotSpec): PlotSpec[] {
  const inLane = (i: number): Series[] => spec.series.filter(({ lane = 0 }) => lane === i);
  return spec.lanes?.map((y, i) => ({ ...spec, y, series: inLane(i), lanes: undefined })) ?? [spec];
}

/** Back to front: the tallest envelope first, so that it hides no smaller one, and the first line last. */
export function drawingOrder(series: readonly Series[]): Series[] {
  const height = ({ kind, y, low = y }: Series): number =>
    kind === "envelope" ? Array.from(y, (high, i) => high - low[i] || 0).reduce((sum, each) => sum + each, 0) : 0;
  return series
    .map((each) => ({ each, height: height(each) }))
    .reverse()
    .sort((a, b) => b.height - a.height)
    .map(({ each }) => each);
}

export type Range = [min: number, max: number];

/** What an axis must show: the data's extent, widened where that is a single value, unless the axis says otherwise. */
export function dataRange(spec: PlotSpec, axis: "x" | "y"): Range {
  const { min, max, log } = spec[axis];
  let [low, high] = [Infinity, -Infinity];
  for (const values of spec.series.flatMap((series) =>
    axis === "x" ? [series.x] : [series.y, series.low ?? [], series.high ?? []],
  )) {
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i]) || (log && values[i] <= 0)) continue;
      low = Math.min(low, values[i]);
      high = Math.max(high, values[i]);
    }
  }
  if (low > high) [low, high] = [1, 1];
  [low, high] = [min ?? low, max ?? high];
  const margin = Math.abs(low) / 10 || 1;
  return low < high ? [low, high] : [min ?? low - margin, low + margin];
}

/** The finest round step that divides a span into `count` parts at most. */
export function tickStep(span: number, count: number): number {
  const decade = 10 ** Math.floor(Math.log10(span / count));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= span / count) ?? 10);
}

export function multiplesWithin([low, high]: Range, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** Ranges that hold the data at one scale in an area of the given size. */
export function equalScaleRanges(spec: PlotSpec, width: number, height: number): [x: Range, y: Range] {
  const [x, y] = [dataRange(spec, "x"), dataRange(spec, "y")];
  const perPixel = 1.08 * Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height);
  const around = ([low, high]: Range, pixels: number): Range => [
    (low + high - perPixel * pixels) / 2,
    (low + high + perPixel * pixels) / 2,
  ];
  return [around(x, width), around(y, height)];
}

/** The plotted numbers, a row per point. */
export function plotTable({ x, y, series, image }: PlotSpec): [header: string[], rows: Cell[][]] {
  if (image) return image.table();
  // An envelope holds no samples, only the extremes of each pixel.
  const isEnvelope = series.some(({ kind }) => kind === "envelope");
  const lower = series.some(({ low }) => low) ? [`${isEnvelope ? "Least" : "Lower"} ${axisTitle(y)}`] : [];
  const upper = series.some(({ high }) => high) ? [`Upper ${axisTitle(y)}`] : [];
  const rows = series.flatMap((each) =>
    Array.from(each.x, (at, i) => [
      each.label,
      x.categories?.[Math.round(at)] ?? at,
      each.y[i],
      ...lower.map(() => each.low?.[i]),
      ...upper.map(() => each.high?.[i]),
    ]),
  );
  return [["Series", axisTitle(x), `${isEnvelope ? "Greatest " : ""}${axisTitle(y)}`, ...lower, ...upper], rows];
}
