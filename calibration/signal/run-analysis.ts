import type { Warning } from "../warnings.js";
import type { TimeWindow } from "./force-signal.js";
import type { PerAxis } from "../model/axes.js";

export interface RunAnalysisOptions {
  /** Nominal spindle speed. */
  rpm: number;
  flutes: number;
  /** The steady cut; found from the signal when absent. */
  window?: TimeWindow;
  /** One or two stretches of air to take the zero from, or none to take the forces as recorded; found when absent. */
  air?: TimeWindow[];
  /** The flutes are unevenly spaced, so the teeth are not expected to look alike. */
  unequalPitch?: boolean;
  /** The dynamometer turns with the tool. */
  rotating?: boolean;
}

/** Forces averaged over whole revolutions, in N and in the dynamometer's axes; null for an axis not measured. */
export interface RevolutionAverage {
  /** How many revolutions went in. One that holds a gap does not, unless a `gaps` warning says so. */
  revolutions: number;
  mean: PerAxis<number | null>;
  /**
   * The unfiltered force at evenly spaced angles: entry k of n is at 360°·k/n. The angle grows with time, and its zero
   * is arbitrary but the same throughout one run.
   */
  cycle: PerAxis<Float64Array | null>;
}

/** What the dynamometer read with no load at one time, in N. */
export interface ZeroPoint {
  time: number;
  level: PerAxis<number | null>;
}

/** How a rotating dynamometer's x and y were turned back, so that they stand still. Angles are radians. */
export interface Rotating {
  /** 1 where its x and y lie as the model's do, and −1 where they are their mirror image. */
  sense: 1 | -1;
  /** Each entry of the cycle was turned back by its own angle, and by this much more. */
  turned: number;
  /** How far its y leads the tip of flute 0, clockwise. */
  mounting: number;
  /** Whether both angles have been found. Until then the forces stand at an unknown angle to the feed. */
  isMounted?: boolean;
}

export interface RunAnalysis extends RevolutionAverage {
  /** Samples per second. The cycle holds nothing real above half of this. */
  rate: number;
  /** The true mean spindle speed over the steady cut. */
  rpm: number;
  /** `nominal` when the forces hold no ripple to measure it from; the cycle is then no more than the mean. */
  speedSource: "tachometer" | "forces" | "nominal";
  /** When each revolution in the steady cut begins, in seconds, and lastly when the last one ends. */
  revolutionTimes: Float64Array;
  /** The steady cut that was averaged. */
  window: TimeWindow;
  /** From the entry to the exit, or to the ends of the recording. */
  extent: TimeWindow;
  /** Seconds from entry to exit, of all the recording's cuts. */
  cuttingTime?: number;
  /** Seconds from the first touch until the cut had settled. Absent unless the window was found and air came before. */
  entryTime?: number;
  /** The level air that gave the zero: just before the cut, just after it, both or neither. */
  air: TimeWindow[];
  /** Set by a caller who knows that the forces were zeroed on air that the recording no longer holds. */
  zeroedBefore?: boolean;
  /** What was subtracted: a level, or a line through two points. With none, the forces are taken as they were recorded. */
  zero: ZeroPoint[];
  /**
   * The impulse since the air before the cut, in N·s: the part that the zero leaves in the window's mean, and the whole
   * up to the air after it. An amplifier loses the first, over its time constant. Absent without air before the cut.
   */
  charge?: { inWindow: number[]; whole?: number[] };
  /** N·m, at the cycle's angles. */
  torque?: { mean: number; cycle: Float64Array };
  rotating?: Rotating;
  /** The same revolutions in at most 32 consecutive groups of nearly equal size, for resampling. */
  groups: RevolutionAverage[];
  warnings: Warning[];
}
