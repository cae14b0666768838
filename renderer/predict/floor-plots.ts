import type { MeasuredRa } from "../../app/contract/predict.js";
import { OTHER_COLORS, type PlotSpec, type Series } from "../../app/presentation/plot.js";
import { type FloorInput, type FloorRoughness, roughnessSweep } from "../../calibration/surface/floor.js";
import { toothPaths } from "../../calibration/surface/trochoid.js";

export const MICRONS = 1000;
const PERIODS = 4;
const SWEEP_STEPS = 160;

function inMicrons(points: { x: number; y: number }[]): Pick<Series, "x" | "y"> {
  return { x: points.map(({ x }) => MICRONS * x), y: points.map(({ y }) => MICRONS * y) };
}

export function profilePlot({ profile, period, meanHeight }: FloorRoughness): PlotSpec {
  const floor = Array.from({ length: PERIODS }, (_, n) =>
    profile.map(({ x, y }) => ({ x: x - profile[0].x + n * period, y })),
  );
  const meanLine = [0, PERIODS * period].map((x) => ({ x, y: meanHeight }));
  return {
    title: "Floor on the centre line",
    x: { label: "Along the feed", unit: "µm", min: 0, max: MICRONS * PERIODS * period },
    y: { label: "Height", unit: "µm", min: 0 },
    series: [
      { label: "Floor", kind: "line", color: "indigo", ...inMicrons(floor.flat()) },
      { label: "Mean", kind: "dashed", color: "muted", ...inMicrons(meanLine) },
    ],
  };
}

/** Measurements appear on a sweep if they share the input that it holds fixed. */
export function sweepPlot(input: FloorInput, over: "feed" | "edgeRadius", measured: MeasuredRa[]): PlotSpec {
  const [fixed, label] =
    over === "feed" ? (["edgeRadius", "Feed per tooth"] as const) : (["feed", "Edge radius"] as const);
  const shown = measured.filter((point) => Math.abs(point[fixed] / input[fixed] - 1) < 1e-6);
  const largest = Math.max(2.5 * input[over], ...shown.map((point) => 1.1 * point[over]));
  const values = Array.from({ length: SWEEP_STEPS }, (_, i) => (largest * (i + 1)) / SWEEP_STEPS);
  const curve = (at: number[], height: "ra" | "rt"): Pick<Series, "x" | "y"> =>
    inMicrons(roughnessSweep(input, over, at).map((point) => ({ x: point.value, y: point[height] })));
  const [from, to] = over === "feed" ? [0, input.minChip * input.edgeRadius] : [input.feed / input.minChip, largest];
  const series: Series[] = [
    { label: "Ra", kind: "line", color: "indigo", ...curve(values, "ra") },
    { label: "Rt", kind: "dashed", color: "muted", ...curve(values, "rt") },
  ];
  if (shown.length > 0) {
    const points = shown.map((point) => ({ x: point[over], y: point.ra }));
    series.push({ label: "Measured Ra", kind: "points", color: "purple", ...inMicrons(points) });
  }
  return {
    title: `By ${label.toLowerCase()}`,
    x: { label, unit: "µm", min: 0, max: MICRONS * largest },
    y: { label: "Roughness", unit: "µm", min: 0 },
    series,
    regions: from < to ? [{ from: MICRONS * from, to: MICRONS * to, color: "amber", label: "Ploughing" }] : [],
    rules: [{ x: MICRONS * input[over], color: "ink", label: "This cut" }],
  };
}

/** The front of the slot, where the paths are a feed apart; a whole turn would draw them as one circle. */
export function trochoidPlot(diameter: number, flutes: number, feed: number, whole: boolean): PlotSpec {
  // So far round that a path falls back by about four feeds.
  const half = (Math.acos(Math.max(0, 1 - (8 * feed) / diameter)) * 180) / Math.PI;
  const arc = whole ? { from: 0, to: 360 } : { from: 90 - half, to: 90 + half };
  const turns = [0, 360].map((turn) =>
    toothPaths({ diameter, flutes, feed, from: arc.from + turn, to: arc.to + turn }),
  );
  return {
    title: "Trochoid",
    x: { label: "Along the feed", unit: "µm" },
    y: { label: "Across", unit: "µm" },
    equalScale: whole,
    series: turns.flatMap((paths, turn) =>
      paths.map((path, tooth) => ({
        label: `Tooth ${tooth + 1}`,
        kind: "line",
        color: OTHER_COLORS[tooth % OTHER_COLORS.length],
        unlisted: turn > 0,
        ...inMicrons(path),
      })),
    ),
  };
}
