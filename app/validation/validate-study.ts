// Lays models over a study whose recordings have been analysed, for the window and the command line alike.
import { perAxis } from "../../calibration/model/axes.js";
import type { LawKey } from "../../calibration/model/laws/index.js";
import { type Model, validate, type ValidationOptions } from "../../calibration/validation/index.js";
import type { Warning } from "../../calibration/warnings.js";
import type { ProjectStudyRun } from "../../calibration/study.js";
import type { StudyValidation } from "../contract/validation.js";
import type { Job } from "../runtime/job.js";
import { setNamed } from "../runtime/saved-sets.js";
import type { MeasuredStudy } from "../studies/calibrate-study.js";
import { plainStudy } from "../studies/complete-study.js";
import { keptMeasurements } from "../studies/library.js";
import type { MeasuredRun } from "../studies/measure-runs.js";

type Known = ProjectStudyRun & Partial<Pick<MeasuredRun, "analysis">>;

/** Whether two entries are one cut. The forces tell that even of a file that was moved, or imported since. */
function isSameRun(one: Known, other: Known): boolean {
  if (one.id !== undefined && one.id === other.id) return true;
  if (one.file && one.file === other.file && String(one.analysis?.extent) === String(other.analysis?.extent))
    return true;
  const [own, others] = [one, other].map(({ analysis, mean }) =>
    perAxis((axis) => (analysis?.mean ?? mean)?.[axis] ?? 0),
  );
  return Math.hypot(...own.map((force, axis) => force - others[axis])) < 1e-6 * Math.hypot(...own);
}

/** A saved set, with the runs of this study that it knows. */
export function modelOfSet(name: string, lawKey: LawKey | undefined, { study, runs }: MeasuredStudy, job: Job): Model {
  const set = setNamed(job.reader(), name);
  const kept = keptMeasurements(job.reader(), set);
  const saved = set.study.runs.map((entry, i): Known => ({ ...entry, analysis: kept.at(i)?.analysis }));
  const twins = study.runs.map((entry, i) =>
    saved.filter((each) => isSameRun({ ...entry, analysis: runs[i].analysis }, each)),
  );
  const where = (holds: (twin: Known) => boolean): number[] => [...twins.keys()].filter((i) => twins[i].some(holds));
  return { name, set, lawKey, fittedOn: where(({ role = "fit" }) => role === "fit"), sameSetUp: where(() => true) };
}

/** A model, with the doubts that arose in reading it. */
export type ReadModel = Model & { warnings?: Warning[] };

export function validateStudy(
  measured: MeasuredStudy,
  models: ReadModel[],
  job: Job,
  onRefused?: ValidationOptions["onRefused"],
): StudyValidation {
  const { study, runs } = measured;
  const analyses = runs.map(
    ({ analysis, warnings }) => analysis && { ...analysis, warnings: [...warnings, ...analysis.warnings] },
  );
  const result = validate(plainStudy(study), analyses, models, {
    onRefused,
    onProgress: (fraction) => job.progress(fraction, "Comparing"),
  });
  // The study's own coefficients come first.
  const given = [...new Array<undefined>(result.models.length - models.length), ...models];
  return {
    ...result,
    models: result.models.map((model, m) => ({
      ...model,
      warnings: [...(given[m]?.warnings ?? []), ...model.warnings],
    })),
    warnings: [...measured.warnings, ...result.warnings],
    study,
    sources: runs.map(({ source }) => source),
    simulated: runs.some(({ source }, i) => source.simulated && study.runs[i].role !== "excluded"),
  };
}
