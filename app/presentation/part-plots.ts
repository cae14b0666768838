// A part from above, and its forces along the path.
import { bitOf, type Mark, MARKS } from "../../calibration/part/marks.js";
import { countBelow, significant } from "../../calibration/numbers.js";
import { quantile } from "../../calibration/signal/statistics.js";
import type { PartResult, PathColumns } from "../contract/part.js";
import { inMillimetres } from "./conditions-text.js";
import { sizeAt } from "./path-columns.js";
import { AXIS_COLORS, AXIS_LABELS, type PlotColor, type PlotSpec, type Range, type Series } from "./plot.js";

export const MARK_NAMES: Record<Mark, string> = {
  rapid: "Rapid move in material",
  spindle: "Spindle not running",
  drilling: "Drilling",
  plunge: "Plunge",
  unstable: "Unstable",
  "out-of-range": "Out of range",
};
const MARK_COLORS: Record<Mark, PlotColor> = {
  rapid: "danger",
  spindle: "danger",
  drilling: "ink",
  plunge: "ink",
  unstable: "danger",
  "out-of-range": "amber",
};
const LEVELS = ["level1", "level2", "level3", "level4", "level5"] as const;

export const COLOURINGS = ["Peak force", "Mean force", "Power", "Error", "Limits"] as const;
export type Colouring = (typeof COLOURINGS)[number];
export const ALONG_PATH = ["Mean forces", "Peak forces", "Torque", "Power"] as const;
export type AlongPath = (typeof ALONG_PATH)[number];

/** While a part is being worked out, there is only its path so far. */
export type ShownPart = Pick<PartResult, "path" | "stock"> & Partial<PartResult>;

const titled = (title: string, { simulated }: ShownPart): string => (simulated ? `${title} (simulated)` : title);

function valuesOf(path: PathColumns, by: Exclude<Colouring, "Limits">): Float32Array {
  const { mean, measured, expected } = path;
  if (by === "Power") return path.power;
  if (by === "Peak force") return path.resultant;
  const vectors = by === "Error" && measured && expected ? measured.map((force, i) => expected[i] - force) : mean;
  return path.resultant.map((peak, step) => peak && sizeAt(vectors, step));
}

/** The line through the steps that `holds`, without points that are nearer to one another than `grain`. */
function traceOf(
  { at, jumps, line }: PathColumns,
  holds: (step: number) => boolean,
  grain: number,
): Pick<Series, "x" | "y"> {
  const [x, y]: number[][] = [[], []];
  const add = (step: number): void => void (x.push(at[3 * step]), y.push(at[3 * step + 1]));
  for (let step = 0; step < line.length; step++) {
    if (!holds(step)) continue;
    const joins = step > 0 && !jumps[step];
    if (joins && !holds(step - 1)) add(step - 1);
    const isLast = step + 1 === line.length || jumps[step + 1] || !holds(step + 1);
    if (isLast || !(Math.hypot(at[3 * step] - x[x.length - 1], at[3 * step + 1] - y[y.length - 1]) < grain)) add(step);
    if (isLast) [x, y].forEach((each) => each.push(NaN));
  }
  return { x, y };
}

/** Where passes lie over one another, the highest value shows. `quantity` words the legend's values. */
export function partMap(part: ShownPart, by: Colouring, quantity = inMillimetres): PlotSpec {
  const { path, stock } = part;
  const [[x0, y0], [x1, y1]] = [stock.from, stock.to];
  const grain = Math.hypot(x1 - x0, y1 - y0) / 400;
  const trace = (label: string, color: PlotColor, holds: (step: number) => boolean): Series[] => {
    const drawn = traceOf(path, holds, grain);
    return drawn.x.length > 0 ? [{ label, color, kind: "line", thick: color !== "faint", ...drawn }] : [];
  };
  const has = (step: number, mark: Mark): boolean => (path.marks[step] & bitOf(mark)) !== 0;
  const spots = MARKS.slice(0, 4).flatMap((mark, marker): Series[] => {
    const places = new Map<string, number>();
    path.marks.forEach((_, step) => {
      if (has(step, mark))
        places.set([0, 1].map((axis) => Math.round(path.at[3 * step + axis] / grain / 6)).join(), step);
    });
    const [x, y] = [0, 1].map((axis) => [...places.values()].map((step) => path.at[3 * step + axis]));
    return x.length > 0 ? [{ label: MARK_NAMES[mark], kind: "points", color: MARK_COLORS[mark], marker, x, y }] : [];
  });
  const levels = (values: Float32Array, unit: string): Series[] => {
    // A few spikes must not leave all the rest one colour.
    const band = significant(
      (quantile(
        values.filter((value) => value > 0),
        0.99,
      ) || 1) / LEVELS.length,
      2,
    );
    const top = LEVELS.length - 1;
    return LEVELS.flatMap((color, level) => {
      const label =
        level < top ? `to ${quantity((level + 1) * band, unit, 3)}` : `over ${quantity(top * band, unit, 3)}`;
      return trace(label, color, (step) => Math.min(top, Math.ceil(values[step] / band) - 1) === level);
    }).reverse();
  };
  const cutting =
    by === "Limits"
      ? [
          ...MARKS.slice(4).flatMap((mark) => trace(MARK_NAMES[mark], MARK_COLORS[mark], (step) => has(step, mark))),
          ...trace("No limit passed", "level2", (step) => path.resultant[step] > 0 && !path.marks[step]),
        ]
      : levels(valuesOf(path, by), by === "Power" ? "W" : "N");
  return {
    title: titled(`${by} from above`, part),
    x: { label: "X", unit: "mm" },
    y: { label: "Y", unit: "mm" },
    equalScale: true,
    series: [
      ...spots,
      ...cutting,
      ...trace("Air", "faint", (step) => path.resultant[step] === 0),
      {
        label: "Stock",
        kind: "dashed",
        color: "muted",
        x: [x0, x1, x1, x0, x0],
        y: [y0, y0, y1, y1, y0],
        unlisted: true,
      },
    ],
  };
}

/** A long path keeps the least and the greatest value in each of so many parts. */
const PARTS = 700;

export function pathPlot(part: ShownPart, shown: AlongPath, range?: Range): PlotSpec {
  const { path, marked = [], length = path.distance.at(-1) ?? 1 } = part;
  const [min, max] = range ?? [0, length];
  const [first, last] = [
    Math.max(0, countBelow(path.distance, min) - 1),
    Math.min(path.line.length, countBelow(path.distance, max) + 1),
  ];
  const stride = Math.ceil((last - first) / PARTS / 2) * (last - first > 2 * PARTS ? 2 : 1);
  const curve = (values: ArrayLike<number>, axis?: number): Pick<Series, "x" | "y"> => {
    const valueAt = (step: number): number => values[axis === undefined ? step : 3 * step + axis];
    const steps: number[] = [];
    for (let from = first; from < last; from += stride) {
      let [low, high] = [from, from];
      for (let step = from; step < Math.min(last, from + stride); step++) {
        if (valueAt(step) < valueAt(low) || Number.isNaN(valueAt(low))) low = step;
        if (valueAt(step) > valueAt(high) || Number.isNaN(valueAt(high))) high = step;
      }
      steps.push(...new Set([Math.min(low, high), Math.max(low, high)]));
    }
    return { x: steps.map((step) => path.distance[step]), y: steps.map(valueAt) };
  };
  const axes = (values: Float32Array, kind: Series["kind"], suffix = ""): Series[] =>
    AXIS_LABELS.map((label, axis) => ({
      label: label + suffix,
      kind,
      color: AXIS_COLORS[axis],
      ...curve(values, axis),
    }));
  const { measured, expected } = path;
  const series = {
    "Mean forces": () =>
      measured && expected
        ? [...axes(measured, "line", " measured"), ...axes(expected, "dashed", " model")]
        : axes(path.mean, "line"),
    "Peak forces": (): Series[] => [
      ...axes(path.peak, "line"),
      { label: "Resultant", kind: "line", color: "ink", ...curve(path.resultant) },
    ],
    Torque: (): Series[] => [{ label: "Mean torque", kind: "line", color: "indigo", ...curve(path.torque) }],
    Power: (): Series[] => [{ label: "Mean power", kind: "line", color: "indigo", ...curve(path.power) }],
  }[shown]();
  const regions: NonNullable<PlotSpec["regions"]> = [];
  for (const mark of MARKS) {
    const [color, start] = [MARK_COLORS[mark], regions.length];
    for (const {
      distance: [from, to],
    } of marked.filter((each) => each.mark === mark && each.distance[1] >= min && each.distance[0] <= max)) {
      const open = regions.length > start ? regions[regions.length - 1] : undefined;
      if (open && from - open.to < (max - min) / PARTS) open.to = Math.max(open.to, to);
      else regions.push({ from, to, color, label: open ? undefined : MARK_NAMES[mark] });
    }
  }
  const isAsRecorded = shown === "Mean forces" && measured;
  return {
    title: titled(`${shown} ${isAsRecorded ? "along the path" : "at the programmed feed"}`, part),
    x: { label: "Distance along the feed moves", unit: "mm", min, max },
    y:
      shown === "Torque"
        ? { label: "Torque", unit: "N·m" }
        : shown === "Power"
          ? { label: "Power", unit: "W" }
          : { label: "Force", unit: "N" },
    series,
    ...(regions.length > 0 && { regions }),
  };
}
