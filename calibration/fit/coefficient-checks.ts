import { AXIS_NAMES } from "../model/axes.js";
import { COEFFICIENT_NAMES } from "../model/force-law.js";
import type { Warning } from "../warnings.js";
import { combine, dot, sum } from "./least-squares.js";
import { isFitted } from "./observation.js";
import { rounded } from "./range.js";
import type { CalibratedRun, Calibration } from "./result.js";

type Result = Omit<Calibration, "warnings">;

function listed(names: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}

/** Coefficients that the runs leave unknown, unbounded, or too loose to use. */
export function checkSeparation({ coefficients, intervals, runs, method }: Result): Warning[] {
  const warnings: Warning[] = [];
  const fitted = runs.filter(isFitted);
  const unknown = COEFFICIENT_NAMES.filter((name) => coefficients[name] === null);
  const unmeasured = AXIS_NAMES.filter((_, axis) => fitted.every(({ mean }) => mean[axis] === null));
  const more = "Add runs over a wider range of feeds, at least three to one";
  if (unknown.length > 0 && unmeasured.length > 0) {
    const message = `Without the force along ${listed(unmeasured)}, ${listed(unknown)} cannot be known.`;
    warnings.push({ code: "missing-axis", message, cure: "Record all three axes if you need them." });
  } else if (unknown.length > 0) {
    warnings.push({ code: "inseparable", message: `These runs cannot separate ${listed(unknown)}.`, cure: `${more}.` });
  }
  if (COEFFICIENT_NAMES.some((name) => coefficients[name] !== null && !intervals[name])) {
    const message = "The runs are only just enough for the coefficients, so nothing shows how far to trust them.";
    warnings.push({ code: "too-few-runs", message, cure: "Add runs; five feeds give useful intervals." });
  }
  const halves = (["Ktc", "Krc", "Kac"] as const).map((name) => {
    const [low, high] = intervals[name] ?? [0, 0];
    return { name, half: (high - low) / 2 };
  });
  const loose = halves.filter(
    ({ half }) => half > 0.5 * Math.hypot(coefficients.Ktc ?? 0, coefficients.Krc ?? 0, coefficients.Kac ?? 0),
  );
  if (loose.length > 0) {
    const doubts = listed(loose.map(({ name, half }) => `±${rounded(half)} N/mm² in ${name}`));
    const message = `These runs hardly separate the cutting from the edge coefficients: the doubt is ${doubts}.`;
    warnings.push({
      code: "inseparable",
      message,
      cure: `${more}${method === "mean" ? ", or fit the waveform" : ""}.`,
    });
  }
  return warnings;
}

/** The RMS of a run's misfit over that of its forces; of the means, where it has no revolution. */
function misfitOf({ revolution, meanVectorError }: CalibratedRun): number {
  const axes = revolution?.axes.filter((curves) => curves !== null) ?? [];
  if (axes.length === 0) return (meanVectorError ?? 0) / 100;
  const misses = axes.map(({ measured, predicted }) => combine([measured, predicted], [1, -1]));
  return Math.sqrt(
    sum(misses.map((miss) => dot(miss, miss))) / sum(axes.map(({ measured }) => dot(measured, measured))),
  );
}

/** Results that no sound test gives. `explained` says that another warning already accounts for a poor shape. */
export function checkPlausibility({ intervals, runs, method }: Result, explained: boolean): Warning[] {
  const warnings: Warning[] = [];
  const negative = (["Ktc", "Kte"] as const).filter((name) => {
    // Where the true edge force is nil, one interval in forty lies just below zero.
    const [low, high] = intervals[name] ?? [0, 0];
    return high < -(high - low) / 2 && high < -1;
  });
  if (negative.length > 0) {
    const message = `${listed(negative)} came out clearly negative, which would mean that the material drives the cutter.`;
    const cure = "Check that each run has its own feed, and that the forces were zeroed in air.";
    warnings.push({ code: "negative-coefficient", message, cure });
  }
  runs.forEach((run, index) => {
    if (run.role === "check" && (run.meanVectorError ?? 0) > 20) {
      const message = `The model misses the mean force of ${run.name} by ${rounded(run.meanVectorError ?? 0)} %.`;
      const cure = "Check this run's conditions. If they are right, calibrate with cuts more like it.";
      warnings.push({ code: "poor-prediction", message, cure, run: index });
    } else if (run.role === "fit" && method === "waveform" && !explained && misfitOf(run) > 0.4) {
      const message = `The model misses the forces of ${run.name} by ${rounded(100 * misfitOf(run))} % (RMS).`;
      const cure = "Check the cutter, the depth and the width. If the flutes cut unequally, identify the runout.";
      warnings.push({ code: "poor-fit", message, cure, run: index });
    }
  });
  return warnings;
}
