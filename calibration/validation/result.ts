import type { CalibratedRun, Interval, RunComparison } from "../fit/result.js";
import type { PerAxis } from "../model/axes.js";
import type { Warning } from "../warnings.js";

// Everything here survives JSON. Errors and scatters are percent of the measured force.

/** How a model meets one run. Where it says nothing of the run, every prediction and error is null. */
export interface ModelRun extends RunComparison {
  name: string;
  /** The RMS length of the force's error through the revolution, over that of the force. For typed means, of the mean. */
  error: number | null;
  /** The model was fitted on this run, which is then no test of it. */
  fitted: boolean;
  /** Of a curve: its own angle, in degrees, at which the first flute's tip passes θ = 0. */
  phase?: number;
  /** Of a curve: which of its revolutions or teeth were used. */
  reading?: string;
}

/** Means over runs, of the errors' sizes. Null where there is no such run. */
export interface Overall {
  runs: number;
  error: number | null;
  meanVectorError: number | null;
  peakError: PerAxis<number | null>;
  nrmse: PerAxis<number | null>;
  /** The same as `runs` and `error`, without the runs that it was fitted on. */
  testRuns: number;
  testError: number | null;
}

export interface ValidatedModel {
  name: string;
  /** In the study's order. Revolutions of one run have the same angles in every model, but for a fraction of a step. */
  runs: ModelRun[];
  overall: Overall;
  /** What it met the runs with, besides its forces. */
  allowsFor: ("runout" | "ringing")[];
  /** False for a curve that was laid over cuts of several kinds, since it cannot be of them all. */
  isRanked: boolean;
  warnings: Warning[];
}

export interface Ranking {
  /** Indices of the models, the best first, and their errors on the runs and axes that they all have. */
  order: number[];
  errors: number[];
  runs: number[];
  /** No model was fitted on these runs. */
  isTest: boolean;
  /** The second's error less the best's, and its 95 % interval from run to run. */
  lead: number;
  interval: Interval | null;
  /** How far the measurement itself is uncertain. */
  scatter: number | null;
  /** Null where the measurement does not show its scatter. */
  exceedsScatter: boolean | null;
}

export interface Validation {
  runs: (Pick<CalibratedRun, "name" | "role" | "cut"> & { scatter: number | null })[];
  models: ValidatedModel[];
  /** Null unless two models have a run in common. */
  ranking: Ranking | null;
  /** Which is best and how surely, in plain sentences. */
  summary: string;
  /** Of the recordings. */
  warnings: Warning[];
}
