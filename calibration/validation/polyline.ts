// Forces at points that may be unevenly spaced, as a solver leaves them, joined by straight lines.
import { InputError } from "../input-error.js";
import { countBelow, sum } from "../numbers.js";
import { median, varianceOf } from "../signal/statistics.js";

/** A period is sought among so many even samples. */
const SAMPLES = 1024;
/** A curve repeats where it differs from itself by less than this share of its ripple's power. */
const ALIKE = 0.1;
/** Two stretches that have nothing to do with each other differ by twice this. */
const UNLIKE = 0.5;

/** The mean square by which the curves differ from themselves `lag` samples on, over twice their variance. */
function unlikeness(axes: Float64Array[], lag: number, variance: number): number {
  let total = 0;
  for (const axis of axes) for (let i = lag; i < axis.length; i++) total += (axis[i] - axis[i - lag]) ** 2;
  return total / (axes[0].length - lag) / (2 * variance);
}

const varianceIn = (axes: Float64Array[]): number => sum(axes.map((axis) => varianceOf(axis)));

/** Flutes may overlap to a force that is all but constant, whose ripple is rounding. */
const hasRipple = (axes: Float64Array[]): boolean => varianceIn(axes) > 1e-6 * sum(axes.map((axis) => axis[0] ** 2));

/** Where a parabola through three values has its least, from the middle one. */
const vertex = (before: number, here: number, after: number): number =>
  Math.max(-1, Math.min(1, (before - after) / (2 * (before - 2 * here + after)) || 0));

export class Polyline {
  readonly start: number;
  readonly count: number;
  readonly step: number;
  /** With one step more than from the first point to the last, since a period's last point is its first. */
  readonly span: number;
  private readonly at: number[] = [];
  private readonly forces: number[][];
  /** Of each force, up to each point. */
  private readonly integrals: number[][];
  private cut?: [from: number, to: number];

  /** A point that lacks a number is passed over, and of two at one place the later counts. */
  constructor(along: ArrayLike<number>, axes: ArrayLike<number>[]) {
    const { at } = this;
    if (axes.length === 0) throw new InputError("It has no force. Give it x, y or z.");
    if (axes.some(({ length }) => length !== along.length))
      throw new InputError("Its forces and its angles or times differ in number.");
    const forces = (this.forces = axes.map((): number[] => []));
    for (let i = 0; i < along.length; i++) {
      if (!Number.isFinite(along[i]) || !axes.every((axis) => Number.isFinite(axis[i]))) continue;
      const last = at.at(-1) ?? -Infinity;
      if (along[i] < last)
        throw new InputError(
          `Its angle or time goes back from ${last} to ${along[i]} at point ${i + 1}. It must rise: check which column that is.`,
        );
      const place = along[i] === last ? at.length - 1 : at.length;
      at[place] = along[i];
      axes.forEach((axis, a) => (forces[a][place] = axis[i]));
    }
    if (at.length < 4) throw new InputError("It has fewer than four points with an angle or a time and every force.");
    if (forces.every((axis) => axis.every((force) => force === 0)))
      throw new InputError("All its forces are zero. Check its columns.");
    [this.start, this.count] = [at[0], at.length];
    this.step = median(at.slice(1, 1000).map((next, i) => next - at[i]));
    this.span = at[at.length - 1] - at[0] + this.step;
    this.integrals = forces.map((axis) => {
      let total = 0;
      return axis.map((force, i) => (total += i && ((force + axis[i - 1]) / 2) * (at[i] - at[i - 1])));
    });
  }

  /** Beyond its ends, each force stays as it is there. */
  private integral(axis: number, to: number): number {
    const { at } = this;
    const forces = this.forces[axis];
    const i = Math.max(0, countBelow(at, to) - 1);
    const slope = to > at[0] && i + 1 < at.length ? (forces[i + 1] - forces[i]) / (at[i + 1] - at[i]) : 0;
    return this.integrals[axis][i] + (forces[i] + (slope * (to - at[i])) / 2) * (to - at[i]);
  }

  /** Each is the mean over its own step, so that a dense curve's noise does not alias. */
  sampled(from: number, step: number, count: number): Float64Array[] {
    return this.forces.map((_, axis) => {
      const edges = Float64Array.from({ length: count + 1 }, (_, i) => this.integral(axis, from + (i - 0.5) * step));
      return edges.subarray(1).map((edge, i) => (edge - edges[i]) / step);
    });
  }

  /** Where the force is at least half as large as it gets: the cut, without the air. */
  private loaded(): [from: number, to: number] {
    const sizes = this.at.map((_, i) => sum(this.forces.map((axis) => axis[i] ** 2)));
    const least = sizes.reduce((most, size) => Math.max(most, size)) / 4;
    return [this.at[sizes.findIndex((size) => size >= least)], this.at[sizes.findLastIndex((size) => size >= least)]];
  }

  /** Even samples of `length` about the middle of the cut. */
  private middle(length: number, count: number): Float64Array[] {
    const [from, to] = (this.cut ??= this.loaded());
    const start = Math.max(this.start, Math.min((from + to - length) / 2, this.start + this.span - length));
    return this.sampled(start, length / count, count);
  }

  /** The shortest stretch in which it repeats, sought within `reach`, or further where that holds few points. */
  period(reach: number): number | undefined {
    const length = Math.min(this.span, Math.max(reach, (256 * this.span) / this.count));
    const axes = this.middle(length, SAMPLES);
    const variance = varianceIn(axes);
    if (!hasRipple(axes)) return undefined;
    const misses = Array.from({ length: Math.floor(0.55 * SAMPLES) }, (_, lag) => unlikeness(axes, lag, variance));
    const unlike = misses.findIndex((miss) => miss > UNLIKE);
    const first = misses.findIndex((miss, lag) => unlike >= 0 && lag > unlike && miss < ALIKE);
    const end = misses.findIndex((miss, lag) => lag > first && miss > 2 * ALIKE);
    if (first < 0) return undefined;
    const dip = misses.slice(first, end < 0 ? undefined : end);
    const lag = first + dip.indexOf(Math.min(...dip));
    return lag + 1 < misses.length
      ? ((lag + vertex(misses[lag - 1], misses[lag], misses[lag + 1])) * length) / SAMPLES
      : undefined;
  }

  /** A period, made exact over ever more of them. */
  refined(rough: number): number {
    const points = 128;
    const [from, to] = (this.cut ??= this.loaded());
    const periods = Math.min(512, Math.floor((to - from) / rough));
    if (periods < 4) return rough;
    const axes = this.middle(periods * rough, periods * points);
    let period = points;
    for (let count = 1; 2 * count <= periods; count *= 2) {
      const centre = Math.round(count * period);
      const misses = [-3, -2, -1, 0, 1, 2, 3].map((offset) => unlikeness(axes, centre + offset, 1));
      const least = misses.indexOf(Math.min(...misses.slice(1, -1)), 1);
      period = (centre + least - 3 + vertex(misses[least - 1], misses[least], misses[least + 1])) / count;
    }
    return (period * rough) / points;
  }

  /** Whether it is clearly unlike itself one `period` on. Less than a tenth of a period more shows nothing. */
  breaksAt(period: number): boolean {
    const points = 60;
    const count = Math.floor(points * Math.min(4, this.span / period));
    if (count < 1.1 * points) return false;
    const axes = this.middle((count * period) / points, count);
    return hasRipple(axes) && unlikeness(axes, points, varianceIn(axes)) > UNLIKE;
  }
}
