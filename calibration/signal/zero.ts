import { perAxis, type MeasuredForces, type Span } from "./measured-forces.js";
import type { ZeroPoint } from "./run-analysis.js";
import { meanOf, varianceOf } from "./statistics.js";

/** The reading with no load, as a straight line in time. */
export function zeroAt(zero: ZeroPoint[], place: number, time: number): number {
  if (zero.length === 0) return 0;
  const [first, last] = [zero[0], zero[zero.length - 1]];
  const start = first.level[place] ?? 0;
  if (last.time === first.time) return start;
  return start + (((last.level[place] ?? 0) - start) * (time - first.time)) / (last.time - first.time);
}

/** Air on both sides of the cut gives offset and drift. Air on one side gives the drift only if it shows it clearly. */
export function measureZero(forces: MeasuredForces, air: Span[], cut: Span): ZeroPoint[] {
  const point = ([from, to]: Span, levels: number[]): ZeroPoint => ({
    time: (from + to - 1) / 2 / forces.rate,
    level: perAxis(forces, levels),
  });
  const points = air.map((span) =>
    point(
      span,
      forces.axes.map((axis) => meanOf(axis, ...span)),
    ),
  );
  if (air.length !== 1) return points;

  const [from, to] = air[0];
  const reach = Math.abs(cut[0] + cut[1] - from - to) / 2;
  const step = Math.hypot(...forces.axes.map((axis) => meanOf(axis, ...cut) - meanOf(axis, from, to)));
  const slopes = forces.axes.map((axis) => steadyDrift(axis.subarray(from, to)));
  // Too long a lever magnifies any error, and so steep a slope is the foot of the cut or a settling amplifier.
  if (reach > 8 * (to - from) || Math.hypot(...slopes) * reach > 0.1 * step) return points;
  if (slopes.every((slope) => slope === 0)) return points;
  const later = forces.axes.map((axis, i) => meanOf(axis, from, to) + (slopes[i] * (to - from)) / 2);
  return [points[0], point([to, to], later)];
}

/** N per sample, or 0 unless eight parts of the air lie on one line whose slope is ten standard errors from level. */
function steadyDrift(air: Float64Array): number {
  const parts = 8;
  const length = Math.floor(air.length / parts);
  const means = Array.from({ length: parts }, (_, i) => meanOf(air, i * length, (i + 1) * length));
  const places = means.map((_, i) => i - (parts - 1) / 2);
  const spread = parts * varianceOf(places);
  const slope = means.reduce((sum, mean, i) => sum + mean * places[i], 0) / spread;
  const scatter = (parts * varianceOf(means.map((mean, i) => mean - slope * places[i]))) / (parts - 2);
  return Math.abs(slope) > 10 * Math.sqrt(scatter / spread) ? slope / length : 0;
}
