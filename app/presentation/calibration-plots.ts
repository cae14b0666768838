// A calibration's plots, for the screens and the report alike.
import { nameOfGroup } from "../../calibration/fit/campaign/levels.js";
import { LAWS, type LawKey } from "../../calibration/model/laws/index.js";
import type { CalibratedRun, Calibration, FeedLines, RunComparison } from "../../calibration/fit/result.js";
import { describeCut, inMillimetres } from "./conditions-text.js";
import { AXIS_COLORS, AXIS_LABELS, type PlotAxis, type PlotSpec, type Series } from "./plot.js";

const ALL_AXES = [0, 1, 2];
const ANGLE: PlotAxis = { label: "Cutter angle θ", unit: "°", min: 0, max: 360, step: 45 };

/** Colours tell the axes apart, and these entries of the legend tell the kinds of line apart. */
export function keysOf(series: Series[], labels: Partial<Record<Series["kind"], string>>): Series[] {
  return (Object.entries(labels) as [Series["kind"], string][])
    .filter(([kind]) => series.some((each) => each.kind === kind))
    .map(([kind, label]) => ({ label, kind, color: "muted", x: [], y: [], ...(kind === "band" && { low: [] }) }));
}

/** One axis's series, of which only the first is in the legend. Those without values are dropped. */
function axisSeries(
  axis: number,
  parts: (Pick<Series, "kind" | "x" | "low"> & { what: string; y?: number[] })[],
): Series[] {
  return parts
    .flatMap(({ what, y, ...part }) =>
      y?.length ? [{ ...part, y, label: `${AXIS_LABELS[axis]} ${what}`.trim() }] : [],
    )
    .map((part, i) => ({ ...part, color: AXIS_COLORS[axis], unlisted: i > 0 }));
}

function measuredOn(runs: CalibratedRun[], axis: number, role: CalibratedRun["role"]): CalibratedRun[] {
  return runs.filter((run) => run.role === role && run.mean[axis] !== null);
}

/** What the runs of these lines share. */
export function describeLines({ cut, factors = {} }: FeedLines, length = inMillimetres): string {
  return [nameOfGroup(factors), describeCut(cut, length)].filter(Boolean).join(", ");
}

/** Mean force against feed, for the runs of one of `calibration.lines`, with the curve of one other `law`. */
export function feedPlot(
  { runs, simulated }: Pick<Calibration, "runs"> & { simulated?: boolean },
  lines: FeedLines,
  law?: LawKey,
): PlotSpec {
  const lawName = law ? LAWS[law].name : "";
  const members = lines.runs.map((index) => runs[index]);
  const series = ALL_AXES.flatMap((axis) => {
    const points = (role: CalibratedRun["role"]): { x: number[]; y: number[] } => {
      const measured = measuredOn(members, axis, role);
      return { x: measured.map(({ cut }) => cut.feed), y: measured.map(({ mean }) => mean[axis] ?? NaN) };
    };
    const [x, line] = [lines.feeds, lines.axes[axis]];
    return axisSeries(axis, [
      { what: "", kind: "points", ...points("fit") },
      { what: "check runs", kind: "hollow-points", ...points("check") },
      { what: "linear model", kind: "line", x, y: line?.force },
      { what: lawName, kind: "dashed", x, y: law && line?.[law] },
      { what: "95 % band", kind: "band", x, y: line?.high, low: line?.low },
    ]);
  });
  const keys = { line: "Linear", band: "95 % band", dashed: lawName, "hollow-points": "Check run" };
  const titleIn = (length = inMillimetres): string =>
    `Mean force against feed (${describeLines(lines, length)})${simulated ? ", simulated" : ""}`;
  return {
    title: titleIn(),
    titleIn,
    x: { label: "Feed", unit: "mm/tooth", min: 0 },
    y: { label: "Mean force", unit: "N" },
    series: [...series, ...keysOf(series, keys)],
  };
}

/** Every run's predicted mean against its measured one, whatever its cut. A part gives a point for each stretch. */
export function parityPlot(result: Pick<Calibration, "runs">): PlotSpec {
  const runs = result.runs.flatMap(
    (run): CalibratedRun[] => run.part?.stretches.map((stretch) => ({ ...run, ...stretch })) ?? [run],
  );
  const series = ALL_AXES.flatMap((axis) => {
    const points = (role: CalibratedRun["role"]): { x: number[]; y: number[] } => {
      const known = measuredOn(runs, axis, role).filter((run) => run.predictedMean[axis] !== null);
      return { x: known.map(({ mean }) => mean[axis] ?? NaN), y: known.map((run) => run.predictedMean[axis] ?? NaN) };
    };
    return axisSeries(axis, [
      { what: "", kind: "points", ...points("fit") },
      { what: "check runs", kind: "hollow-points", ...points("check") },
    ]);
  });
  const forces = series.flatMap(({ x }) => Array.from(x));
  const ends = [Math.min(0, ...forces), Math.max(0, ...forces)];
  return {
    title: "Predicted against measured mean force",
    x: { label: "Measured", unit: "N" },
    y: { label: "Predicted", unit: "N" },
    series: [
      ...series,
      ...keysOf(series, { "hollow-points": "Check run" }),
      { label: "Equal", kind: "line", color: "muted", x: ends, y: ends },
    ],
  };
}

/** Each model is aligned with the measurement by itself. This turns another's curve onto `run`'s angles. */
function turnedOnto(run: RunComparison, other: RunComparison | undefined, axis: number): number[] | undefined {
  const [ours, theirs] = [run.revolution?.axes[axis], other?.revolution?.axes[axis]];
  if (!ours || !theirs) return undefined;
  const count = ours.measured.length;
  const steps = theirs.measured.findIndex((_, k) =>
    ours.measured.every((force, i) => force === theirs.measured[(i + k) % count]),
  );
  return theirs.predicted.map((_, i) => theirs.predicted[(i + Math.max(0, steps)) % count]);
}

export interface RevolutionView {
  axes?: number[];
  /** The oblique model's comparison with the same run. */
  oblique?: RunComparison;
}

const OBLIQUE = "oblique model";
const sparse = (values: number[]): number[] => values.filter((_, i) => i % 10 === 0);

/** The model over the averaged measured revolution. */
export function revolutionPlot(run: CalibratedRun, { axes = ALL_AXES, oblique }: RevolutionView = {}): PlotSpec {
  const x = run.revolution?.angles ?? [];
  const series = axes.flatMap((axis) => {
    const curves = run.revolution?.axes[axis];
    return axisSeries(axis, [
      { what: "measured", kind: "line", x, y: curves?.measured },
      { what: "model", kind: "dashed", x, y: curves?.predicted },
      { what: "95 % prediction band", kind: "band", x, y: curves?.high, low: curves?.low },
      { what: OBLIQUE, kind: "hollow-points", x: sparse(x), y: sparse(turnedOnto(run, oblique, axis) ?? []) },
    ]);
  });
  const keys = { dashed: "Model", band: "95 % prediction band", "hollow-points": "Oblique model" };
  return { title: run.name, x: ANGLE, y: { label: "Force", unit: "N" }, series: [...series, ...keysOf(series, keys)] };
}

export function residualPlot(run: CalibratedRun, { axes = ALL_AXES, oblique }: RevolutionView = {}): PlotSpec {
  const x = run.revolution?.angles ?? [];
  const series = axes.flatMap((axis) => {
    const curves = run.revolution?.axes[axis];
    const less = (predicted: number[] = []): number[] =>
      predicted.map((force, i) => force - (curves?.measured[i] ?? NaN));
    return axisSeries(axis, [
      { what: "", kind: "line", x, y: less(curves?.predicted) },
      { what: OBLIQUE, kind: "hollow-points", x: sparse(x), y: sparse(less(turnedOnto(run, oblique, axis))) },
    ]);
  });
  const keys = keysOf(series, { "hollow-points": "Oblique model" });
  return {
    title: "Model less measurement",
    x: ANGLE,
    y: { label: "Residual", unit: "N" },
    series: [...series, ...keys],
  };
}

/** The measurement before and after its ringing is taken out. It has no series where none is modelled. */
export function compensationPlot(run: CalibratedRun, { axes = ALL_AXES }: RevolutionView = {}): PlotSpec {
  const x = run.revolution?.angles ?? [];
  const series = axes.flatMap((axis) => {
    const curves = run.revolution?.axes[axis];
    return axisSeries(axis, [
      { what: "compensated", kind: "line", x, y: curves?.compensated },
      { what: "as measured", kind: "dashed", x, y: curves?.compensated && curves.measured },
    ]);
  });
  const keys = keysOf(series, { dashed: "As measured" });
  return {
    title: "With the ringing taken out",
    x: ANGLE,
    y: { label: "Force", unit: "N" },
    series: [...series, ...keys],
  };
}

/**
 * A plot of a run's revolution with a strip for each axis. The strip names the axis, so the legend is left to name
 * the kinds of line, `solid` among them. What is laid over the solid line is drawn in ink.
 */
export function stackedByAxis(spec: PlotSpec, solid: string): PlotSpec {
  const axes = ALL_AXES.filter((axis) => spec.series.some(({ color }) => color === AXIS_COLORS[axis]));
  if (axes.length === 0) return spec;
  const series = spec.series.map((each): Series => {
    const lane = axes.findIndex((axis) => AXIS_COLORS[axis] === each.color);
    const color = each.kind === "dashed" ? "ink" : each.color;
    return lane < 0 ? { ...each, color } : { ...each, color, lane, unlisted: true };
  });
  return {
    ...spec,
    lanes: axes.map((axis) => ({ ...spec.y, label: AXIS_LABELS[axis] })),
    series: [...keysOf(series, { line: solid }), ...series],
  };
}
