import { rounded } from "../../phrase.js";
import { isNote, listed, mergeRepeats } from "../../verdict.js";
import { type Warning, warning } from "../../warnings.js";
import { leastBy } from "../least-squares.js";
import type { CalibratedRun } from "../result.js";
import type { Result } from "./separation.js";

/** How far the model misses the runs' highest peaks at the worst, if by over `least` percent. A weak axis's own says little. */
export function peakMiss(runs: CalibratedRun[], least: number): string | undefined {
  const misses = runs.map(({ peak, peakError }) => peakError[leastBy([0, 1, 2], (axis) => -(peak[axis] ?? 0))] ?? 0);
  const percent = leastBy(misses, (miss) => -Math.abs(miss));
  return Math.abs(percent) > least
    ? `${Math.round(Math.abs(percent))} % too ${percent < 0 ? "low" : "high"}`
    : undefined;
}

function checkPeak(run: CalibratedRun): Warning[] {
  const miss = peakMiss([run], 25);
  return miss ? [warning("poor-fit", `The model's peak force is ${miss}.`)] : [];
}

/** Results that no sound test gives. A poor peak is news only if no doubt was `found` that accounts for it. */
export function checkPlausibility({ intervals, runs }: Result, found: Warning[]): Warning[] {
  const explained = !found.every(isNote);
  const warnings: Warning[] = [];
  const negative = (["Ktc", "Kte"] as const).filter((name) => {
    // Where the true edge force is nil, one interval in forty lies just below zero.
    const [low, high] = intervals[name] ?? [0, 0];
    return high < -(high - low) / 2 && high < -1;
  });
  if (negative.length > 0) {
    // An edge force is what a line has left at no feed, so a zero that is off can make it negative.
    const message = `${listed(negative)} came out clearly negative, which would mean that the material drives the cutter.`;
    warnings.push(warning("negative-coefficient", message, negative.includes("Ktc") ? { severity: "fault" } : {}));
  }
  runs.forEach((run, index) => {
    if (run.role === "check" && (run.meanVectorError ?? 0) > 20) {
      const message = `The model misses the mean force of ${run.name} by ${rounded(run.meanVectorError ?? 0)} %.`;
      warnings.push(warning("poor-prediction", message, { run: index }));
    }
  });
  const fits = runs.map((run, index) => ({
    name: run.name,
    index,
    warnings: run.role === "fit" && !explained ? checkPeak(run) : [],
  }));
  return [...warnings, ...mergeRepeats(fits)];
}
