import type { Cut, Tool } from "../model/tool-and-cut.js";
import { parseAxes, perAxis, type PerAxis } from "../model/axes.js";
import type { ForceLaw } from "../model/force-law.js";
import { peakOf, predictMean, predictRevolution } from "../model/forces.js";
import { DEGREE } from "../model/profile.js";
import { meanOf } from "../signal/statistics.js";
import { percentError } from "../numbers.js";
import { Cutting } from "./cutting.js";
import { advance, bestPhase, highestOf, noHarmonics, toCycle, toHarmonics, type Harmonics } from "./harmonics.js";
import { combine, dot } from "./least-squares.js";
import { measurementOf, type Measurement, type RunData } from "./measurement.js";
import type { AxisRevolution, RunComparison, TorqueComparison } from "./result.js";
import { blowsOf, compensate, type KnownRinging, rearranged, responding, ringingOf } from "./sensor.js";

function nrmseOf({ measured, predicted }: AxisRevolution): number | null {
  const difference = combine([predicted, measured], [1, -1]);
  const peakToPeak = Math.max(...measured) - Math.min(...measured);
  return peakToPeak > 0 ? Math.sqrt(dot(difference, difference) / measured.length) / peakToPeak : null;
}

/** The forces through a revolution at evenly spaced angles, given outright in place of a law. */
export type GivenForces = PerAxis<Float64Array | null>;

/** At θ = `from` degrees and onwards. */
function resampled(given: GivenForces, from: number, angles: number): PerAxis<Float64Array> {
  return perAxis((axis) => {
    const forces = given[axis] ?? [0];
    return Float64Array.from({ length: angles }, (_, i) => {
      const at = ((from / 360 + i / angles + 1) * forces.length) % forces.length;
      const before = Math.floor(at);
      return forces[before] + (at - before) * (forces[(before + 1) % forces.length] - forces[before]);
    });
  });
}

/** In the dynamometer's axes. */
function appliedForces(run: Measurement, { tool, cut, law }: Omit<Prediction, "known">): Harmonics {
  const highest = highestOf(run.channels);
  const forces = Array.isArray(law) ? toHarmonics(law, highest) : new Cutting({ tool, cut }, {}, highest).forces(law);
  return rearranged(forces, run.mapping);
}

const shownBy = (run: Measurement, ringing: KnownRinging, applied: Harmonics): Harmonics =>
  responding({ mapping: run.mapping, ringing }, run, highestOf(applied))(applied);

/**
 * A law's forces at θ = `from` degrees and onwards, as this run's dynamometer would show them. `applied` are the
 * forces on its channels, where the caller has them.
 */
export function shownRevolution(
  run: Measurement,
  prediction: Omit<Prediction, "known">,
  { from, angles }: { from: number; angles: number },
  applied?: Harmonics,
): PerAxis<Float64Array> {
  const { tool, cut, law, ringing } = prediction;
  const forces = Array.isArray(law)
    ? resampled(law, from, angles)
    : predictRevolution(tool, cut, law, { angles, phase: from }).forces;
  if (!ringing) return forces;
  const channels = advance(shownBy(run, ringing, applied ?? appliedForces(run, prediction)), from * DEGREE);
  const shown = rearranged(channels, run.mapping, true);
  return perAxis((axis) =>
    ringingOf(ringing, run.mapping[axis].channel) ? toCycle(shown, axis, angles) : forces[axis],
  );
}

export interface Prediction {
  tool: Tool;
  cut: Cut;
  law: ForceLaw | GivenForces;
  ringing: KnownRinging;
  /** The axes on which the law is known. */
  known: PerAxis<boolean>;
}

type Curves = NonNullable<RunComparison["revolution"]> & { torque?: TorqueComparison["revolution"] };

function alignedRevolution(run: Measurement, prediction: Prediction): Curves | null {
  const { cycle } = run;
  const count = cycle?.find((forces) => forces !== null)?.length;
  if (!cycle || !count) return null;
  const { tool, cut, law, ringing, known } = prediction;
  const highest = highestOf(run.channels);
  // Given forces do not say at which of their angles a tooth leaves the cut.
  const blows = (!Array.isArray(law) && blowsOf(run, tool, cut, ringing, highest)) || noHarmonics(highest);
  const applied = combine([appliedForces(run, prediction), blows], [1, 1]);
  const step = 360 / count;
  // The measured cycle starts at θ = phase. It is turned by whole steps, so its values stay as they were.
  const phase = bestPhase(run.channels, shownBy(run, ringing, applied)) / DEGREE;
  const steps = Math.floor(phase / step);
  const from = phase - steps * step;
  const turned = (forces: Float64Array): number[] =>
    Array.from(forces, (_, i) => forces[(i - steps + 2 * count) % count]);
  const predicted = shownRevolution(run, prediction, { from, angles: count }, applied);
  const unstruck = combine([run.channels, advance(shownBy(run, ringing, blows), phase * DEGREE)], [1, -1]);
  const compensated = rearranged(compensate(run, unstruck, ringing), run.mapping, true);
  const axes = perAxis((axis): AxisRevolution | null => {
    const measured = cycle[axis];
    if (!measured || !known[axis]) return null;
    const plain = { measured: turned(measured), predicted: [...predicted[axis]] };
    if (!ringingOf(ringing, run.mapping[axis].channel)) return plain;
    return { ...plain, compensated: turned(toCycle(compensated, axis, count)) };
  });
  const torque = Array.isArray(law)
    ? undefined
    : run.analysis?.torque && {
        measured: turned(run.analysis.torque.cycle),
        predicted: [...predictRevolution(tool, cut, law, { angles: count, phase: from }).torque],
      };
  return { angles: Array.from({ length: count }, (_, i) => from + i * step), axes, phase, torque };
}

function compareTorque(mean: number, predictedMean: number, revolution: Curves["torque"]): TorqueComparison {
  const means = { mean, predictedMean, meanError: percentError(predictedMean, mean) };
  if (!revolution) return means;
  const [peak, predictedPeak] = [peakOf(revolution.measured), peakOf(revolution.predicted)];
  const peakError = percentError(predictedPeak, peak);
  return { ...means, peak, predictedPeak, peakError, nrmse: nrmseOf(revolution), revolution };
}

export function compareMeasurement(run: Measurement, prediction: Prediction): RunComparison {
  const { mean } = run;
  const { tool, cut, law } = prediction;
  const { force, torque } = Array.isArray(law)
    ? { force: law.map((forces) => meanOf(forces ?? [0])) }
    : predictMean(tool, cut, law);
  const predictedMean = perAxis((axis) => (mean[axis] !== null && prediction.known[axis] ? force[axis] : null));
  const compared = perAxis((axis) => (predictedMean[axis] === null ? 0 : (mean[axis] ?? 0)));
  const miss = Math.hypot(...perAxis((axis) => (predictedMean[axis] ?? 0) - compared[axis]));
  const revolution = alignedRevolution(run, prediction);
  const byAxis = (figure: (curves: AxisRevolution) => number | null): PerAxis<number | null> =>
    perAxis((axis) => (revolution?.axes[axis] ? figure(revolution.axes[axis]) : null));
  const peak = byAxis(({ measured }) => peakOf(measured));
  const predictedPeak = byAxis(({ predicted }) => peakOf(predicted));
  return {
    mean,
    predictedMean,
    meanError: perAxis((axis) => percentError(predictedMean[axis], mean[axis])),
    meanVectorError: Math.hypot(...compared) > 0 ? (100 * miss) / Math.hypot(...compared) : null,
    peak,
    predictedPeak,
    peakError: perAxis((axis) => percentError(predictedPeak[axis], peak[axis])),
    nrmse: byAxis(nrmseOf),
    revolution: revolution && { angles: revolution.angles, axes: revolution.axes, phase: revolution.phase },
    ...(run.analysis?.torque &&
      torque !== undefined && { torque: compareTorque(run.analysis.torque.mean, torque, revolution?.torque) }),
  };
}

/** Lays any force law over an analysed run, or over typed means. Both are in the dynamometer's axes. */
export function compareRun(
  tool: Tool,
  cut: Cut,
  law: ForceLaw,
  data: RunData,
  { axes, ringing = null }: { axes?: string; ringing?: KnownRinging } = {},
): RunComparison {
  const run = measurementOf(data, parseAxes(axes), cut.rpm);
  return compareMeasurement(run, { tool, cut: { ...cut, rpm: run.rpm }, law, ringing, known: [true, true, true] });
}
