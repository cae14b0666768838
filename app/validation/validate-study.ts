// Lays models over a study whose recordings have been analysed, for the window and the command line alike.
import type { LawKey } from "../../calibration/model/laws/index.js";
import { type Model, validate, type ValidationOptions } from "../../calibration/validation/index.js";
import type { Warning } from "../../calibration/warnings.js";
import type { StudyValidation } from "../contract/validation.js";
import type { Job } from "../runtime/job.js";
import { setNamed } from "../runtime/saved-sets.js";
import type { MeasuredStudy } from "../studies/calibrate-study.js";
import { plainStudy } from "../studies/complete-study.js";
import { keptMeasurements } from "../studies/library.js";
import { isSameRun, type KnownRun } from "../studies/same-run.js";

/** A saved set, with the runs of this study that it knows. */
export function modelOfSet(name: string, lawKey: LawKey | undefined, { study, runs }: MeasuredStudy, job: Job): Model {
  const set = setNamed(job.reader(), name);
  const kept = keptMeasurements(job.reader(), set);
  const saved = set.study.runs.map((entry, i): KnownRun => ({ ...entry, analysis: kept.at(i)?.analysis }));
  const twins = study.runs.map((entry, i) =>
    saved.filter((each) => isSameRun({ ...entry, analysis: runs[i].analysis }, each)),
  );
  const where = (holds: (twin: KnownRun) => boolean): number[] => [...twins.keys()].filter((i) => twins[i].some(holds));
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
