import { type Warning, warning } from "../../warnings.js";
import { combine, dot, sum } from "../least-squares.js";
import { rounded } from "../range.js";
import type { CalibratedRun } from "../result.js";
import { listed, type Result } from "./separation.js";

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
    warnings.push(warning("negative-coefficient", message));
  }
  runs.forEach((run, index) => {
    if (run.role === "check" && (run.meanVectorError ?? 0) > 20) {
      const message = `The model misses the mean force of ${run.name} by ${rounded(run.meanVectorError ?? 0)} %.`;
      warnings.push(warning("poor-prediction", message, { run: index }));
    } else if (run.role === "fit" && method === "waveform" && !explained && misfitOf(run) > 0.4) {
      const message = `The model misses the forces of ${run.name} by ${rounded(100 * misfitOf(run))} % (RMS).`;
      warnings.push(warning("poor-fit", message, { run: index }));
    }
  });
  return warnings;
}
