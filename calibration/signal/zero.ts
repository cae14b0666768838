import { onMeasuredAxes, within, type MeasuredForces, type Span } from "./measured-forces.js";
import type { RunAnalysis, ZeroPoint } from "./run-analysis.js";
import { fitLine, meanOf, varianceOf } from "./statistics.js";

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

/** The mean reading over a stretch of air, at its middle. */
export function zeroPointOf(forces: MeasuredForces, [from, to]: Span): ZeroPoint {
  const levels = forces.axes.map((axis) => meanOf(axis, from, to));
  return { time: (from + to - 1) / 2 / forces.rate, level: onMeasuredAxes(forces, levels) };
}

/** Air on both sides of the cut gives offset and drift. Air on one side gives the drift only if it shows it clearly. */
export function measureZero(forces: MeasuredForces, air: Span[], cut: Span): ZeroPoint[] {
  const points = air.map((span) => zeroPointOf(forces, span));
  if (air.length !== 1) return points;

  const [from, to] = air[0];
  const reach = Math.abs(cut[0] + cut[1] - from - to) / 2;
  const slopes = steadyDrift(forces, air[0]);
  // Too long a lever magnifies any error.
  if (reach > 8 * (to - from)) return points;
  if (slopes.every((slope) => slope === 0)) return points;
  const later = forces.axes.map((axis, i) => meanOf(axis, from, to) + (slopes[i] * (to - from)) / 2);
  return [points[0], { time: (to - 0.5) / forces.rate, level: onMeasuredAxes(forces, later) }];
}

/** `air` begins with a stretch before the cut. */
export function chargeOf(forces: MeasuredForces, air: Span[], cut: Span): RunAnalysis["charge"] {
  const [before, after] = air.filter((span, i) => i === 0 || span[0] >= cut[1]);
  const spans = after ? [before, cut, after] : [before, cut];
  const impulses = forces.axes.map((axis) => {
    const rest = meanOf(axis, ...before);
    let [impulse, at] = [0, before[0]];
    return spans.map(([from, to]) => {
      let total = 0;
      for (; at < from; at++) impulse += axis[at] - rest;
      for (; at < to; at++) total += impulse += axis[at] - rest;
      return total / (to - from) / forces.rate;
    });
  });
  const share = after ? (meanOf(cut) - meanOf(before)) / (meanOf(after) - meanOf(before)) : 0;
  const each = (pick: (means: number[]) => number): number[] =>
    onMeasuredAxes(forces, impulses.map(pick)).map((value) => value ?? 0);
  return {
    inWindow: each(([, inCut, whole = 0]) => inCut - share * whole),
    ...(after && { whole: each((means) => means[2]) }),
  };
}

/** N/s on x, y and z: the slope that the stretches of air show within themselves, the longer ones counting more. */
export function driftInAir(forces: MeasuredForces, air: Span[]): number[] {
  // With no second stretch to bear it out, only a slope that is clear counts.
  if (air.length === 1)
    return onMeasuredAxes(forces, steadyDrift(forces, air[0])).map((slope) => (slope ?? 0) * forces.rate);
  const weight = air.reduce((sum, [from, to]) => sum + (to - from) ** 3, 0);
  const slopeOf = (axis: Float64Array): number =>
    air.reduce((sum, [from, to]) => {
      const middle = (from + to) >> 1;
      return sum + 2 * (meanOf(axis, middle, to) - meanOf(axis, from, middle)) * (to - from) ** 2;
    }, 0);
  return onMeasuredAxes(forces, forces.axes.map(slopeOf)).map((slope) => ((slope ?? 0) * forces.rate) / weight);
}

/** The slope through eight parts of the air in N per sample, and how many standard errors it is from level. */
function slopeIn(air: Float64Array): { slope: number; clarity: number } {
  const parts = 8;
  const length = Math.floor(air.length / parts);
  const means = Array.from({ length: parts }, (_, i) => meanOf(air, i * length, (i + 1) * length));
  const places = [...means.keys()];
  const { slope, residuals } = fitLine(places, means);
  // So few parts may lie on a line by chance, but never closer than the noise allows.
  const scatter = Math.max((parts * varianceOf(residuals)) / (parts - 2), varianceOf(air, 0, length) / length);
  return { slope: slope / length, clarity: Math.abs(slope) / Math.sqrt(scatter / (parts * varianceOf(places))) || 0 };
}

/** N per sample on each measured axis, or all 0 unless together they show a drift clearly. */
function steadyDrift(forces: MeasuredForces, air: Span): number[] {
  const slopes = within(forces, air).map(slopeIn);
  const isClear = Math.hypot(...slopes.map(({ clarity }) => clarity)) > 4.5;
  return slopes.map(({ slope, clarity }) => (isClear && clarity > 1.5 ? slope : 0));
}
