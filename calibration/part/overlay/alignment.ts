// Where on the path the tool was at each moment of a recording. The places, the machine's pace and the coefficients
// are fitted together: the forces pull on the places, and each frame's advance is tied to what the machine would make.
import { solverOf } from "../../fit/least-squares.js";
import type { AxesMapping } from "../../model/axes.js";
import { quantile } from "../../signal/statistics.js";
import type { Part, Steps } from "../steps.js";
import { ROWS, withoutChain } from "./chain.js";
import type { Frames, Zero } from "./frames.js";
import { forceOf, type Machine, readingOver, Timeline } from "./timeline.js";
import { AIR, UNMODELLED, type UnitLoads } from "./unit-loads.js";
import { OPEN, type Series, UNKNOWN, warp } from "./warp.js";

/** What is laid over what. */
export interface Scene {
  part: Part;
  steps: Steps;
  loads: UnitLoads;
  frames: Frames;
  zero: Zero;
  mapping: AxesMapping;
}

export interface Alignment {
  machine: Machine;
  /** Where each frame begins, and lastly where the last one ends, as `Timeline.placeAt` gives it. */
  places: Float64Array;
  /** Six for each cutter. */
  coefficients: number[][];
  /** The standard deviation of the override, as a share. */
  overrideDoubt?: number;
}

export const USUAL_MACHINE: Machine = { override: 1, acceleration: 800, cornerSpeed: 3 };
/** The standard deviation of each one's logarithm among machines. */
const MACHINE_SPREAD: Machine = { override: 1, acceleration: 1, cornerSpeed: 1.5 };
const MACHINE_KEYS = ["override", "acceleration", "cornerSpeed"] as const;

/** Zeroed and in the machine's axes, three for each frame; 0 on an axis that was not measured. */
export function measuredOf({ frames, zero, mapping }: Scene): Float64Array {
  return frames.mean.map((_, i) => {
    const at = i - (i % 3) + mapping[i % 3].channel;
    return mapping[i % 3].sign * (frames.mean[at] - zero.level[at]);
  });
}

export const isSeen = ({ frames, mapping }: Scene, axis: number): boolean =>
  frames.places.includes(mapping[axis].channel);

/** For each frame, its cutter and its 18 unit loads. A frame with lost samples is UNMODELLED. */
export function readingsOf(
  scene: Scene,
  timeline: Timeline,
  times: Float64Array,
): { cutter: Int16Array; units: Float64Array } {
  const { loads, frames } = scene;
  const [cutter, units] = [new Int16Array(times.length - 1), new Float64Array(18 * (times.length - 1))];
  for (let i = 0; i < cutter.length; i++) {
    cutter[i] = readingOver(
      timeline,
      loads,
      times[i],
      times[i + 1],
      frames.seconds,
      units.subarray(18 * i, 18 * i + 18),
    );
  }
  for (let axis = 0; axis < 3; axis++)
    if (!isSeen(scene, axis)) for (let i = axis; i < units.length; i += 3) units[i] = 0;
  return { cutter, units };
}

export function predictedOf({ cutter, units }: ReturnType<typeof readingsOf>, coefficients: number[][]): Float64Array {
  const forces = new Float64Array(3 * cutter.length);
  for (let i = 0; i < forces.length; i++) {
    const frame = Math.floor(i / 3);
    if (cutter[frame] >= 0) forces[i] = forceOf(units, 18 * frame, coefficients[cutter[frame]], i % 3);
  }
  return forces;
}

const sizesOf = (forces: Float64Array): Float64Array =>
  Float64Array.from({ length: forces.length / 3 }, (_, i) =>
    Math.hypot(forces[3 * i], forces[3 * i + 1], forces[3 * i + 2]),
  );

/** The force of a usual cut among these frames, N. */
function usualForce(forces: Float64Array): number {
  const sizes = sizesOf(forces);
  const least = 0.1 * quantile(sizes, 0.998);
  return (
    quantile(
      sizes.filter((size) => size >= least),
      0.7,
    ) || 1
  );
}

/**
 * A first alignment, to a frame. By `direction`, the coefficients' scale need not be right. By `size`, only how large the
 * forces are against each other counts, so the mounting need not be right either.
 */
export function warped(
  scene: Scene,
  machines: Machine[],
  coefficients: number[][],
  by: "force" | "direction" | "size",
): Alignment {
  const { part, steps, frames } = scene;
  const measured = measuredOf(scene);
  const seriesOf = (forces: Float64Array, flags: Uint8Array): Series => {
    const [scale, sizes] = [usualForce(by === "force" ? measured : forces), sizesOf(forces)];
    return { forces: forces.map((force, i) => (by === "size" ? (i % 3 ? 0 : sizes[i / 3]) : force) / scale), flags };
  };
  const recorded = seriesOf(
    measured,
    frames.lost.map((lost) => lost * UNKNOWN),
  );
  const trials = machines.map((machine) => {
    const timeline = new Timeline(part, steps, machine);
    const times = Float64Array.from(
      { length: Math.ceil(timeline.end / frames.seconds) + 3 },
      (_, j) => (j - 1) * frames.seconds,
    );
    const readings = readingsOf(scene, timeline, times);
    const flags = Uint8Array.from(
      readings.cutter,
      (cutter, j) => (cutter === UNMODELLED ? UNKNOWN : 0) | (timeline.isOpen(times[j], times[j + 1]) ? OPEN : 0),
    );
    const model = seriesOf(predictedOf(readings, coefficients), flags);
    return { timeline, times, model, cost: machines.length > 1 ? warp(recorded, model, true).cost : 0 };
  });
  const { timeline, times, model } = trials.reduce((best, each) => (each.cost < best.cost ? each : best));
  const { path } = warp(recorded, model);
  const places = Float64Array.from({ length: frames.count + 1 }, (_, i) => {
    // Where the machine waits, a frame's edge belongs in the wait that the model's frame holds.
    const j = path[i] ?? path[i - 1] + 1;
    const [first, last] = [timeline.stepAt(times[j]), timeline.stepAt(times[j + 1] ?? times[j])];
    const wait = path[i - 1] === j ? timeline.nominal.subarray(first, last + 1).indexOf(0) : -1;
    return wait >= 0 ? first + wait + 0.5 : timeline.placeAt(times[j]);
  });
  return { machine: timeline.machine, places, coefficients };
}

/**
 * One Gauss–Newton step. `slack` is how far a frame's advance may differ from the machine's, as a share, where that
 * runs at full feed. Each of `others` holds the unit loads for one unit of a further unknown, which is fitted too.
 */
export function improved(
  scene: Scene,
  { machine, places, coefficients }: Alignment,
  slack: number,
  others: UnitLoads[] = [],
): Alignment & { others: number[] } {
  const { part, steps, frames } = scene;
  const { count, seconds } = frames;
  const timesOn = (line: Timeline): Float64Array => places.map((place) => line.timeAt(place));
  const timeline = new Timeline(part, steps, machine);
  const [times, measured] = [timesOn(timeline), measuredOf(scene)];
  const readings = readingsOf(scene, timeline, times);
  const predicted = predictedOf(readings, coefficients);
  const moved = (ahead: number): Float64Array =>
    predictedOf(
      readingsOf(
        scene,
        timeline,
        times.map((time) => time + ahead),
      ),
      coefficients,
    );
  const [later, earlier] = [moved(seconds / 2), moved(-seconds / 2)];
  const chip = predictedOf(
    readings,
    coefficients.map((own) => own.map((value, j) => (j < 3 ? value : 0))),
  );
  const misses = sizesOf(measured.map((force, i) => force - predicted[i]));
  const usual = usualForce(measured);
  const cutting = misses.filter((_, i) => readings.cutter[i] >= 0);
  const noise = Math.max(cutting.length > 0 ? quantile(cutting, 0.7) : 0, 0.01 * usual);

  const column = (): Float64Array => new Float64Array(ROWS * count);
  const [weights, residual, byStart, byEnd] = [column(), column(), column(), column()];
  const byCoefficient = coefficients.flatMap((own) => own.map(column));
  for (let i = 0; i < count; i++) {
    const [cutter, advance, row] = [readings.cutter[i], times[i + 1] - times[i], ROWS * i];
    const trust = cutter === UNMODELLED || frames.lost[i] ? 0 : 1 / Math.hypot(noise, misses[i] / 3);
    for (let axis = 0; axis < 3; axis++) {
      const at = 3 * i + axis;
      const [slope, stretch] = [(later[at] - earlier[at]) / seconds, chip[at] / Math.max(advance, seconds / 10)];
      weights[row + axis] = trust;
      residual[row + axis] = measured[at] - predicted[at];
      [byStart[row + axis], byEnd[row + axis]] = [slope / 2 - stretch, slope / 2 + stretch];
      for (let j = 0; j < 6 && cutter >= 0; j++)
        byCoefficient[6 * cutter + j][row + axis] = readings.units[18 * i + 3 * j + axis];
    }
    const [first, last] = [timeline.stepAt(times[i]), timeline.stepAt(times[i + 1])];
    // At a feed hold the tool stands in the cut, and takes next to no force.
    const isHeld = advance < seconds / 10 && Math.hypot(...measured.subarray(3 * i, 3 * i + 3)) < 0.1 * usual;
    const isOpen = isHeld || timeline.isOpen(times[i], times[i + 1]);
    if (isHeld) weights.fill(0, row, row + 3);
    // Machines differ most in how they slow. And a turn of the knob may break the tie anywhere.
    const slowing = Math.max(timeline.slowingOf(first), timeline.slowingOf(last));
    const allowed = seconds * (slack + 0.5 * slowing + (cutter === AIR ? 0.2 : 0));
    residual[row + 3] = isOpen ? 0 : seconds - advance;
    weights[row + 3] = isOpen ? 0 : 1 / Math.hypot(allowed, residual[row + 3] / 3);
    [byStart[row + 3], byEnd[row + 3]] = [-1, 1];
  }
  const byMachine = MACHINE_KEYS.map((key) => {
    const changed = timesOn(new Timeline(part, steps, { ...machine, [key]: machine[key] * Math.exp(0.01) }));
    const slopes = column();
    for (let i = 0; i < count; i++) {
      if (residual[ROWS * i + 3] !== 0)
        slopes[ROWS * i + 3] = (changed[i + 1] - changed[i] - times[i + 1] + times[i]) / 0.01;
    }
    return slopes;
  });
  const byOther = others.map((changed) => {
    const forces = predictedOf(readingsOf({ ...scene, loads: changed }, timeline, times), coefficients);
    return column().map((_, row) => (row % ROWS < 3 ? forces[row - (row >> 2)] - predicted[row - (row >> 2)] : 0));
  });

  const columns = [...byMachine, ...byOther, ...byCoefficient, residual];
  for (const each of [...columns, byStart, byEnd])
    for (let row = 0; row < each.length; row++) each[row] *= weights[row];
  const { reduced, shifts } = withoutChain(byStart, byEnd, columns, 1e-4 / seconds ** 2);
  const size = reduced.length;
  MACHINE_KEYS.forEach((key, j) => {
    reduced[j][j] += 1 / MACHINE_SPREAD[key] ** 2;
    reduced[j][size] -= Math.log(machine[key] / USUAL_MACHINE[key]) / MACHINE_SPREAD[key] ** 2;
  });
  others.forEach((_, j) => (reduced[3 + j][3 + j] += 0.01));
  const solver = solverOf(reduced.map((row) => row.slice(0, size)));
  const change = solver.solve(reduced.map((row) => row[size]));

  let reached = 0;
  const within = (value: number, most: number): number => Math.max(-most, Math.min(most, value));
  return {
    machine: Object.fromEntries(
      MACHINE_KEYS.map((key, j) => [key, machine[key] * Math.exp(within(change[j], 0.5))]),
    ) as unknown as Machine,
    places: times.map((time, i) => {
      const shift = change.reduce((rest, value, j) => rest - value * shifts[j][i], shifts[size][i]);
      return (reached = Math.max(reached, timeline.placeAt(time + within(shift, 4 * seconds))));
    }),
    coefficients: coefficients.map((own, cutter) =>
      own.map((value, j) => value + change[3 + others.length + 6 * cutter + j]),
    ),
    overrideDoubt: Math.sqrt(solver.solve(change.map((_, j) => Number(j === 0)))[0]),
    others: change.slice(3, 3 + others.length),
  };
}

/** From a first alignment to the best, with the tie to the machine's pace drawn tighter at each step. */
export function refined(
  scene: Scene,
  start: Alignment,
  slacks = [0.5, 0.3, 0.2, 0.1, 0.05, 0.03, 0.02, 0.02],
): Alignment {
  return slacks.reduce((alignment, slack) => improved(scene, alignment, slack), start);
}

/** The frames' unit loads on an alignment. */
export function readingsOn(scene: Scene, { machine, places }: Alignment): ReturnType<typeof readingsOf> {
  const timeline = new Timeline(scene.part, scene.steps, machine);
  const readings = readingsOf(
    scene,
    timeline,
    places.map((place) => timeline.timeAt(place)),
  );
  return { ...readings, cutter: readings.cutter.map((cutter, i) => (scene.frames.lost[i] ? UNMODELLED : cutter)) };
}
