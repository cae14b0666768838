import { InputError } from "../input-error.js";
import { type Warning, warning } from "../warnings.js";
import { averageRevolutions } from "./average-revolutions.js";
import { checkChatter } from "./chatter.js";
import { chooseCut, requireCut } from "./choose-cut.js";
import { checkClipping } from "./clipping.js";
import type { ForceSignal } from "./force-signal.js";
import {
  inSeconds,
  longGaps,
  measuredForces,
  SHORT_GAP,
  touchesGap,
  type MeasuredForces,
  type Span,
  within,
} from "./measured-forces.js";
import { asRead, BOTH_AXES, senseOf, turnedSamples } from "./rotating.js";
import type { RunAnalysis, RunAnalysisOptions, ZeroPoint } from "./run-analysis.js";
import { checkDrift, checkRevolutionCount, checkSampling, checkSpeed, checkSteadiness } from "./run-checks.js";
import { settledRevolutions } from "./settling.js";
import { searchSpindle } from "./spindle-search.js";
import { evenRevolutions, trackRevolutions } from "./spindle-tracking.js";
import { varianceOf } from "./statistics.js";
import { tachometerRevolutions } from "./tachometer.js";
import { checkTeeth } from "./teeth.js";
import { averageTorque } from "./torque.js";
import { chargeOf, driftInAir, measureZero, zeroedMeans } from "./zero.js";

/**
 * Finds the steady cut in a recording, zeroes it on the air beside it, measures the spindle speed and averages whole
 * revolutions by angle. Throws an InputError if there is no cut, or not one whole revolution of it.
 */
export function analyseRun(signal: ForceSignal, options: RunAnalysisOptions): RunAnalysis {
  const { rpm, flutes } = options;
  const read = measuredForces(signal);
  const { rate } = read;
  if (options.rotating && read.places[1] !== 1) throw new InputError(BOTH_AXES);
  checkOptions(options, rate);
  const revolution = (60 * rate) / rpm;

  const chosen = chooseCut(read, revolution, options);
  const { air, extent } = chosen;
  let { cut } = chosen;
  const zeroRead = measureZero(read, air, cut);
  // What turns with the tool has no mean.
  const turning = options.rotating
    ? within(read, cut)
        .slice(0, 2)
        .map((axis) => Math.sqrt(varianceOf(axis)))
    : [];
  const load = Math.hypot(...zeroedMeans(read, cut, zeroRead), ...turning);

  const line = searchSpindle(read, cut, { rpm, flutes, load });
  const pulses = signal.tach && tachometerRevolutions(signal.tach, cut);
  if (air.length === 0) requireCut(read, cut, { ...options, load, line });
  let bounds = pulses ?? (line ? trackRevolutions(read, cut, line) : evenRevolutions(cut, revolution));
  if (bounds.length < 2) {
    throw new InputError(
      `The cut lasts ${((cut[1] - cut[0]) / rate).toPrecision(2)} s, less than one revolution at ${rpm} rpm. ` +
        "Check the speed and the sample rate, widen the window, or record a longer cut.",
    );
  }
  let whole = wholeRevolutions(read, bounds, cut);
  const sense = options.rotating && senseOf(averageRevolutions(read, bounds, whole.revolutions.slice(0, 8), zeroRead));
  const forces = sense ? turnedSamples(read, bounds, zeroRead, sense) : read;
  const zero = sense ? zeroRead.map(({ time, level }): ZeroPoint => ({ time, level: [0, 0, level[2]] })) : zeroRead;
  const settled = options.window
    ? undefined
    : settledRevolutions(forces, { bounds, chosen: whole.revolutions, extent, zero, flutes });
  if (settled) {
    const [first, end] = settled;
    cut = [first > 0 ? Math.round(bounds[first]) : cut[0], end < bounds.length - 1 ? Math.round(bounds[end]) : cut[1]];
    bounds = bounds.subarray(first, end + 1);
    whole = wholeRevolutions(forces, bounds, cut);
  }

  const torques = signal.torque ?? (sense ? signal.moment : undefined);
  const torque = torques && averageTorque(torques, { rate, cut, air, bounds, revolutions: whole.revolutions });
  const run: RunAnalysis = {
    ...averageRevolutions(forces, bounds, whole.revolutions, zero),
    rate,
    rpm: pulses || line ? (60 * rate * (bounds.length - 1)) / (bounds[bounds.length - 1] - bounds[0]) : rpm,
    speedSource: pulses ? "tachometer" : line ? "forces" : "nominal",
    revolutionTimes: bounds.map((at) => at / rate),
    window: inSeconds(forces, cut),
    extent: inSeconds(forces, extent),
    cuttingTime: chosen.engaged / rate,
    ...(settled && air[0]?.[0] < extent[0] && { entryTime: (cut[0] - extent[0]) / rate }),
    air: air.map((span) => inSeconds(forces, span)),
    zero: zeroRead,
    ...(air[0]?.[0] < cut[0] && { charge: chargeOf(read, air, cut) }),
    ...(torque && { torque }),
    ...(sense && { rotating: { sense, turned: 0, mounting: 0 } }),
    warnings: [],
  };
  run.warnings = [
    ...checkSpeed(run, rpm, signal.tach !== undefined),
    ...(run.speedSource === "nominal" || options.unequalPitch ? [] : checkTeeth(run, flutes)),
    ...checkClipping(read, { cut, air }, asRead(run), signal.overloads),
    ...checkChatter(forces, bounds, air, run, flutes),
    ...checkRevolutionCount(run),
    ...checkSteadiness(run, !options.window && !settled),
    ...checkDrift(run, driftInAir(read, air)),
    ...checkSampling(run),
    ...chosen.warnings,
    ...whole.warnings,
  ];
  return run;
}

function checkOptions({ rpm, flutes }: RunAnalysisOptions, rate: number): void {
  if (!(rpm > 0 && Number.isFinite(rpm))) throw new InputError(`The spindle speed must be above 0 rpm, not ${rpm}.`);
  if (!Number.isInteger(flutes) || flutes < 1) throw new InputError(`A cutter has 1 or more flutes, not ${flutes}.`);
  const toothFrequency = (rpm * flutes) / 60;
  if (rate <= 2 * toothFrequency) {
    throw new InputError(
      `At ${rpm} rpm the teeth pass at ${toothFrequency.toFixed(0)} Hz, too fast for a sample rate of ${rate} Hz. ` +
        `Check the speed and the rate, or record at ${Math.ceil(10 * toothFrequency)} Hz or more.`,
    );
  }
}

/** The revolutions with no gap in them. Only if those are under half are short gaps bridged instead. */
function wholeRevolutions(
  forces: MeasuredForces,
  bounds: Float64Array,
  cut: Span,
): { revolutions: number[]; warnings: Warning[] } {
  const all = Array.from({ length: bounds.length - 1 }, (_, k) => k);
  const clearOf = (gaps: Span[]): number[] => all.filter((k) => !touchesGap(gaps, bounds[k], bounds[k + 1]));
  const intact = clearOf(forces.gaps);
  if (intact.length === all.length) return { revolutions: all, warnings: [] };

  const revolutions = intact.length >= all.length / 2 ? intact : clearOf(longGaps(forces));
  const lost = forces.gaps.reduce(
    (sum, gap) => sum + Math.max(0, Math.min(gap[1], cut[1]) - Math.max(gap[0], cut[0])),
    0,
  );
  const cure = "Check the cable, or lower the sample rate, and record the cut again.";
  if (revolutions.length === 0) throw new InputError(`Every revolution of the cut has lost samples. ${cure}`);
  const bridged = revolutions.length > intact.length ? `, and gaps of up to ${SHORT_GAP} samples were bridged` : "";
  const message =
    `The cut lacks ${lost} ${lost === 1 ? "sample" : "samples"}. ` +
    `${all.length - revolutions.length} of ${all.length} revolutions were left out${bridged}.`;
  return {
    revolutions,
    warnings: [warning("gaps", message)],
  };
}
