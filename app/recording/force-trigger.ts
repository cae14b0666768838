import type { TriggerPhase, TriggerSettings } from "../contract/live.js";

/** Seconds. A pause in the force shorter than this, or than two revolutions, lies between teeth. */
const LEAST_PAUSE = 0.25;
/** Seconds. The reading in air is followed this slowly: enough for an amplifier's drift, not for a tool's entry. */
const DRIFT_TIME = 10;
/** After a cut, heat and removed metal may leave the zero shifted by up to this share of the peak force. */
const ZERO_SHIFT = 0.1;

/** A run begins, or ends before, this sample. A beginning may lie up to `lookBack` samples in the past. */
export interface TriggerEvent {
  kind: "begin" | "end";
  sample: number;
}

/** Finds cuts in a stream of forces, and arms itself again after each. Lost samples are not shown to it: they are neither cut nor air. */
export class ForceTrigger {
  phase: TriggerPhase = "settling";
  /** Of the next cut, where it is known. */
  rpm?: number;
  /** The reading in air, N. */
  #air = [0, 0, 0, 0];
  /** The latest stretch in which no sample strays from the mean by the level. */
  readonly #steady = { mean: [0, 0, 0, 0], length: 0 };
  /** Good samples since the force was last over the level. */
  #quiet = 0;
  #onset?: number;
  #peak = 0;
  /** A run reaches no further back than this, so that it holds nothing of the cut before. */
  #earliest = 0;

  constructor(
    private readonly settings: TriggerSettings,
    private readonly rate: number,
  ) {}

  get lookBack(): number {
    return Math.ceil((this.settings.before + this.settings.shortest) * this.rate) + 2 * this.#pause;
  }

  get #pause(): number {
    return Math.ceil(Math.max(LEAST_PAUSE, 120 / (this.rpm ?? Infinity)) * this.rate);
  }

  /** The samples of quiet that end a run. */
  get #hold(): number {
    return Math.max(this.#pause, Math.ceil(this.settings.after * this.rate));
  }

  /**
   * Tells of `lost` samples before the one numbered `next`. Returns whether they could hide all the air between two cuts.
   * The trigger then starts afresh, with the zero that it had.
   */
  losesTrack(lost: number, next: number): boolean {
    if (lost < this.#hold) return false;
    this.#steady.length = 0;
    if (this.phase !== "settling") this.#arm(next, this.#air);
    return true;
  }

  /** `forces` are up to three axes and a hammer, and their first sample has the number `first`. */
  scan(forces: Float64Array[], first: number): TriggerEvent[] {
    const { level, before, shortest } = this.settings;
    const [pause, hold] = [this.#pause, this.#hold];
    const events: TriggerEvent[] = [];
    for (let i = 0; i < forces[0].length; i++) {
      const sample = first + i;
      const force = distanceFrom(this.#air, forces, i);

      this.#quiet = force > level ? 0 : this.#quiet + 1;
      if (distanceFrom(this.#steady.mean, forces, i) > level) this.#steady.length = 0;
      moveTowards(this.#steady.mean, forces, i, 1 / ++this.#steady.length);

      if (this.phase === "settling") {
        if (this.#steady.length >= pause) this.#arm(sample + 1 - this.#steady.length, this.#steady.mean);
      } else if (this.phase === "cutting") {
        this.#peak = Math.max(this.#peak, force);
        const shifted = this.#steady.length >= hold && this.#isShiftedZero();
        if (this.#quiet < hold && !shifted) continue;
        events.push({ kind: "end", sample: sample + 1 });
        this.#arm(sample + 1 - Math.floor(hold / 2), this.#steady.length >= pause ? this.#steady.mean : this.#air);
      } else if (force > level) {
        this.#onset ??= sample;
        if (sample - this.#onset < shortest * this.rate) continue;
        events.push({ kind: "begin", sample: Math.max(this.#earliest, this.#onset - Math.round(before * this.rate)) });
        this.phase = "cutting";
        this.#peak = force;
      } else if (this.#quiet >= pause) {
        this.#onset = undefined;
        moveTowards(this.#air, forces, i, Math.min(1, 1 / (DRIFT_TIME * this.rate)));
      }
    }
    return events;
  }

  #arm(earliest: number, air: number[]): void {
    this.phase = "waiting";
    this.#air = [...air];
    this.#earliest = earliest;
    this.#onset = undefined;
  }

  /** A steady force alone does not end a cut: a slot with four flutes is steady too. */
  #isShiftedZero(): boolean {
    const shift = Math.hypot(...this.#steady.mean.map((mean, axis) => mean - this.#air[axis]));
    return shift > this.settings.level / 2 && shift < ZERO_SHIFT * this.#peak;
  }
}

function distanceFrom(point: number[], forces: Float64Array[], i: number): number {
  let sum = 0;
  for (let axis = 0; axis < forces.length; axis++) sum += (forces[axis][i] - point[axis]) ** 2;
  return Math.sqrt(sum);
}

function moveTowards(point: number[], forces: Float64Array[], i: number, share: number): void {
  for (let axis = 0; axis < forces.length; axis++) point[axis] += share * (forces[axis][i] - point[axis]);
}
