import { perAxis, type MeasuredForces, type Span } from "./measured-forces.js";
import type { ZeroPoint } from "./run-analysis.js";
import { meanOf, varianceOf } from "./statistics.js";

/** The reading with no load: straight lines from point to point, the first and last of them continued outwards. */
export function zeroAt(zero: ZeroPoint[], place: number, time: number): number {
  if (zero.length < 2) return zero[0]?.level[place] ?? 0;
  let next = 1;
  while (next < zero.length - 1 && zero[next].time < time) next++;
  const [start, end] = [zero[next - 1].level[place] ?? 0, zero[next].level[place] ?? 0];
  return start + (((end - start) * (time - zero[next - 1].time)) / (zero[next].time - zero[next - 1].time) || 0);
}

/** Takes offset and drift out of one axis, in place. Its samples lie at `start`, `start + interval` and so on, in s. */
export function subtractZero(
  samples: Float32Array | Float64Array,
  zero: ZeroPoint[],
  { place, start, interval }: { place: number; start: number; interval: number },
): void {
  const corners = zero.map(({ time }) => Math.max(0, Math.min(samples.length, Math.ceil((time - start) / interval))));
  let from = 0;
  for (const to of [...corners, samples.length]) {
    const first = zeroAt(zero, place, start + from * interval);
    const slope = (zeroAt(zero, place, start + (to - 1) * interval) - first) / Math.max(1, to - 1 - from);
    for (let i = from; i < to; i++) samples[i] -= first + slope * (i - from);
    from = to;
  }
}

export function zeroedMeans(forces: MeasuredForces, [from, to]: Span, zero: ZeroPoint[]): number[] {
  const middle = (from + to - 1) / 2 / forces.rate;
  return forces.axes.map((axis, i) => meanOf(axis, from, to) - zeroAt(zero, forces.places[i], middle));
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
