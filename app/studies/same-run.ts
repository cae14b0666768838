import { perAxis } from "../../calibration/model/axes.js";
import type { ProjectStudyRun } from "../../calibration/study.js";
import type { MeasuredRun } from "./measure-runs.js";

export type KnownRun = ProjectStudyRun & Partial<Pick<MeasuredRun, "analysis">>;

/** Whether two entries are one cut. The forces tell that even of a file that was moved, or imported since. */
export function isSameRun(one: KnownRun, other: KnownRun): boolean {
  if (one.id !== undefined && one.id === other.id) return true;
  if (one.file && one.file === other.file && String(one.analysis?.extent) === String(other.analysis?.extent))
    return true;
  const [own, others] = [one, other].map(({ analysis, mean }) =>
    perAxis((axis) => (analysis?.mean ?? mean)?.[axis] ?? 0),
  );
  return Math.hypot(...own.map((force, axis) => force - others[axis])) < 1e-6 * Math.hypot(...own);
}
