import type { PerAxis } from "../model/axes.js";

/** Seconds from a recording's first sample. */
export type TimeWindow = [from: number, to: number];

/** Evenly sampled forces. NaN stands for a lost or damaged sample, which keeps its place in time. */
export interface ForceSignal {
  /** Samples per second. */
  rate: number;
  /** N, in the dynamometer's axes; null for an axis that was not measured. */
  forces: PerAxis<Float64Array | null>;
  /** Tachometer signal in any unit, one pulse per revolution. */
  tach?: Float64Array;
  /** The spindle's torque, N·m. */
  torque?: Float64Array;
  /** The moment about the dynamometer's z, N·m. Only a rotating one's is the torque. */
  moment?: Float64Array;
  /** Where the amplifier or the ADC reported an overload. */
  overloads?: TimeWindow[];
}
