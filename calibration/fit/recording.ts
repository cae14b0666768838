// A recording as a script holds it, with one key for each axis, and the analyses that take it.
import { perAxis } from "../model/axes.js";
import { analyseRun as analyseSignal } from "../signal/analyse-run.js";
import { findCuts as findCutsInSignal, type FoundCut } from "../signal/find-cuts.js";
import type { ForceSignal } from "../signal/force-signal.js";
import type { RunAnalysis, RunAnalysisOptions } from "../signal/run-analysis.js";
import type { Warning } from "../warnings.js";

type Samples = Float64Array | Float32Array | readonly number[];

/** What `readRecording` of "millforce/io" gives. Forces are in N; an axis that was not measured is null or absent. */
export interface ForceRecording extends Pick<ForceSignal, "rate" | "overloads"> {
  x?: Samples | null;
  y?: Samples | null;
  z?: Samples | null;
  tach?: Samples | null;
  /** N·m: the spindle's torque, and the moment about z, which is the torque only on a rotating dynamometer. */
  torque?: Samples | null;
  moment?: Samples | null;
  /** The doubts that arose in reading it. */
  warnings?: Warning<string>[];
}

const hasForces = (given: ForceSignal | ForceRecording): given is ForceSignal => "forces" in given && !!given.forces;

function signalOf(given: ForceSignal | ForceRecording): ForceSignal {
  const typed = (samples?: Samples | null): Float64Array | null =>
    !samples ? null : ArrayBuffer.isView(samples) ? (samples as Float64Array) : Float64Array.from(samples);
  const forces = hasForces(given) ? given.forces : [given.x, given.y, given.z];
  const { rate, overloads } = given;
  const [tach, torque, moment] = [given.tach, given.torque, given.moment].map((each) => typed(each) ?? undefined);
  return { rate, forces: perAxis((axis) => typed(forces[axis])), tach, torque, moment, overloads };
}

/**
 * Finds the steady cut in a recording, zeroes it on the air beside it, measures the spindle speed and averages whole
 * revolutions by angle. The recording's own warnings come first among the result's. Throws an InputError if there is no
 * cut, or not one whole revolution of it.
 */
export function analyseRun(signal: ForceSignal | ForceRecording, options: RunAnalysisOptions): RunAnalysis {
  const analysis = analyseSignal(signalOf(signal), options);
  return hasForces(signal)
    ? analysis
    : { ...analysis, warnings: [...((signal.warnings ?? []) as Warning[]), ...analysis.warnings] };
}

/** Every steady cut in a recording, in order: separate passes as well as stepped feeds. The nominal speed helps. */
export function findCuts(signal: ForceSignal | ForceRecording, nominalRpm?: number): FoundCut[] {
  return findCutsInSignal(signalOf(signal), nominalRpm);
}
