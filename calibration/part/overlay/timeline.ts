// When a plain machine would reach each step, and what impulse the cutter has taken by then.
import { countWhile } from "../../numbers.js";
import type { Part, Steps } from "../steps.js";
import { AIR, UNMODELLED, type UnitLoads } from "./unit-loads.js";

/** A first idea of how a machine keeps time. The recording may depart from it. */
export interface Machine {
  /** The feed knob: 1 is 100 %. */
  override: number;
  /** mm/s². */
  acceleration: number;
  /** mm/s through a right angle. */
  cornerSpeed: number;
}

/** Seconds for all that lies between two feed moves. Its true time is left to the recording. */
const PAUSE = 0.02;

export class Timeline {
  /** When each step begins, and lastly when the path ends, in seconds. */
  readonly starts: Float64Array;
  /** Each step's time at its programmed feed; 0 for any but a feed move. */
  readonly nominal: Float64Array;

  constructor(
    { moves }: Part,
    { count, move, along, length }: Steps,
    readonly machine: Machine,
  ) {
    const { override, acceleration, cornerSpeed } = machine;
    const fastest = Float64Array.from(move, (i) => (moves[i].kind === "feed" ? (override * moves[i].feed) / 60 : 0));
    // The speed where each step begins: a curve is taken within the acceleration, and a corner by its sharpness.
    const speed = new Float64Array(count + 1);
    for (let i = 1; i < count; i++) {
      let square = 0;
      for (let axis = 3 * i; axis < 3 * i + 3; axis++) square += (along[axis] - along[axis - 3]) ** 2;
      const turn = Math.sqrt(square) + 1e-9;
      const isCurve = move[i] === move[i - 1];
      const most = isCurve ? Math.sqrt((acceleration * length[i]) / turn) : (cornerSpeed * Math.SQRT2) / turn;
      speed[i] = Math.min(
        fastest[i - 1],
        fastest[i],
        most,
        Math.sqrt(speed[i - 1] ** 2 + 2 * acceleration * length[i - 1]),
      );
    }
    for (let i = count - 1; i > 0; i--)
      speed[i] = Math.min(speed[i], Math.sqrt(speed[i + 1] ** 2 + 2 * acceleration * length[i]));
    this.starts = new Float64Array(count + 1);
    this.nominal = fastest.map((most, i) => most && (override * length[i]) / most);
    for (let i = 0; i < count; i++) {
      const middle = Math.min(fastest[i], Math.sqrt(Math.min(speed[i], speed[i + 1]) ** 2 + acceleration * length[i]));
      const fed = length[i] / (speed[i] + middle) + length[i] / (middle + speed[i + 1]);
      this.starts[i + 1] = this.starts[i] + (middle > 0 ? fed : fastest[i - 1] === 0 ? 1e-6 : PAUSE);
    }
  }

  get end(): number {
    return this.starts[this.nominal.length];
  }

  /** The step at a time, which is taken to be within the path. */
  stepAt(time: number): number {
    return Math.max(0, countWhile(this.nominal.length, (i) => this.starts[i] <= time) - 1);
  }

  /** A time as a step and a share of it. That place means the same on any machine. */
  placeAt(time: number): number {
    const step = this.stepAt(time);
    return step + Math.max(0, Math.min(1, (time - this.starts[step]) / (this.starts[step + 1] - this.starts[step])));
  }

  timeAt(place: number): number {
    const step = Math.min(Math.floor(place), this.nominal.length - 1);
    return this.starts[step] + (place - step) * (this.starts[step + 1] - this.starts[step]);
  }

  /** Whether the machine may take any time between two times: the path's ends, a rapid move or a wait lie there. */
  isOpen(from: number, to: number): boolean {
    return from <= 0 || to >= this.end || this.nominal.subarray(this.stepAt(from), this.stepAt(to) + 1).includes(0);
  }

  /** By what share a step is slower than the override alone would make it. */
  slowingOf(step: number): number {
    return Math.max(0, 1 - this.nominal[step] / this.machine.override / (this.starts[step + 1] - this.starts[step]));
  }
}

/**
 * The mean while the tool goes from one time of the timeline to another, if in truth that takes `seconds`. The chip's
 * impulse is the same at any feed, so only the edge force depends on how the time was spent. Fills `units`, and
 * gives the cutter that works there, or AIR, or UNMODELLED if any of it is.
 */
export function readingOver(
  timeline: Timeline,
  loads: UnitLoads,
  from: number,
  to: number,
  seconds: number,
  units: Float64Array,
): number {
  const { starts, nominal } = timeline;
  let cutter = AIR;
  units.fill(0);
  for (let step = timeline.stepAt(from); step < nominal.length && starts[step] < to; step++) {
    if (loads.cutter[step] === AIR) continue;
    if (cutter !== UNMODELLED) cutter = loads.cutter[step];
    const spent = Math.max(0, Math.min(to, starts[step + 1]) - Math.max(from, starts[step]));
    const chip = (spent * nominal[step]) / (starts[step + 1] - starts[step]) / seconds;
    // A tool that stands still soon stops rubbing.
    const edge = spent / Math.max(to - from, seconds / 20);
    for (let j = 0; j < 9; j++) {
      units[j] += chip * loads.units[18 * step + j];
      units[j + 9] += edge * loads.units[18 * step + j + 9];
    }
  }
  return cutter;
}

/** One axis of the force that `units` give, from `at` onwards, with these six coefficients. */
export function forceOf(units: ArrayLike<number>, at: number, coefficients: number[], axis: number): number {
  let force = 0;
  for (let j = 0; j < 6; j++) force += units[at + 3 * j + axis] * coefficients[j];
  return force;
}
