// A rotating dynamometer's x and y turn with the tool. Turned back by the spindle's angle, they are the forces of a fixed
// one that lies at some angle to the feed, and all that is known of cuts holds for them.
import { InputError } from "../input-error.js";
import type { MeasuredForces } from "./measured-forces.js";
import type { RevolutionAverage, Rotating, RunAnalysis, ZeroPoint } from "./run-analysis.js";
import { meanOf } from "./statistics.js";
import { subtractZero } from "./zero.js";

type Sense = Rotating["sense"];

export const BOTH_AXES =
  "A rotating dynamometer needs both x and y, since each turns into the other. Check the columns.";

/** Turns the samples `from` up to `to` in place: the first by `angle` radians, and each next one by `step` more. */
function turn(x: Float64Array, y: Float64Array, [from, to]: number[], angle: number, step: number): void {
  const [cosStep, sinStep] = [Math.cos(step), Math.sin(step)];
  for (let i = from, cos = Math.cos(angle), sin = Math.sin(angle); i < to; i++) {
    const along = x[i];
    x[i] = along * cos - y[i] * sin;
    y[i] = along * sin + y[i] * cos;
    const next = cos * cosStep - sin * sinStep;
    sin = sin * cosStep + cos * sinStep;
    cos = next;
  }
}

/** The average with x and y turned by `angle` radians, and by so many `turns` more in the course of a revolution. */
function turnedAverage<Average extends RevolutionAverage>(average: Average, angle: number, turns = 0): Average {
  const [x, y] = [average.cycle[0]?.slice(), average.cycle[1]?.slice()];
  if (!x || !y) throw new InputError(BOTH_AXES);
  turn(x, y, [0, x.length], angle, (2 * Math.PI * turns) / x.length);
  return { ...average, mean: [meanOf(x), meanOf(y), average.mean[2]], cycle: [x, y, average.cycle[2]] };
}

function turnedAnalysis(analysis: RunAnalysis, angle: number, turns: number, rotating?: Rotating): RunAnalysis {
  const groups = analysis.groups.map((group) => turnedAverage(group, angle, turns));
  return { ...turnedAverage(analysis, angle, turns), groups, rotating };
}

/** What the dynamometer's own channels read. */
export function asRead(analysis: RunAnalysis): RunAnalysis {
  const { sense = 0, turned = 0 } = analysis.rotating ?? {};
  return sense ? turnedAnalysis(analysis, sense * turned, sense) : analysis;
}

/** The analysis of a rotating dynamometer, turned back as `rotating` says. */
export function turnedBack(analysis: RunAnalysis, rotating: Rotating): RunAnalysis {
  return turnedAnalysis(asRead(analysis), -rotating.sense * rotating.turned, -rotating.sense, rotating);
}

/** The size of the force in the plane that stands still once these readings are turned back in this sense, N. */
export function steadyPart(read: RevolutionAverage, sense: Sense | 0): number {
  const [x, y] = turnedAverage(read, 0, -sense).mean;
  return Math.hypot(x ?? 0, y ?? 0);
}

/** Which way the channels turn, where the forces show that plainly. With one or two flutes they hardly do. */
export function senseOf(read: RevolutionAverage): Sense {
  return steadyPart(read, -1) > 2 * steadyPart(read, 1) ? -1 : 1;
}

/** The samples with x and y zeroed and turned back. Revolution k lies between `bounds` k and k + 1. */
export function turnedSamples(
  forces: MeasuredForces,
  bounds: Float64Array,
  zero: ZeroPoint[],
  sense: Sense,
): MeasuredForces {
  const [x, y] = [0, 1].map((place) => {
    const samples = Float64Array.from(forces.axes[place]);
    subtractZero(samples, zero, { place, start: 0, interval: 1 / forces.rate });
    return samples;
  });
  for (let k = 0, last = bounds.length - 2; k <= last; k++) {
    // Outside the steady cut the spindle is taken to keep its speed.
    const [from, to] = [k > 0 ? Math.ceil(bounds[k]) : 0, k < last ? Math.ceil(bounds[k + 1]) : forces.length];
    const step = (-sense * 2 * Math.PI) / (bounds[k + 1] - bounds[k]);
    turn(x, y, [from, to], step * (from - bounds[k]), step);
  }
  return { ...forces, axes: [x, y, ...forces.axes.slice(2)] };
}
