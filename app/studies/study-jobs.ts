import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtPath } from "../../native-bridge/threads/built-path.js";
import type { CoefficientSet, ComparedStudy, NewSet, StudyResult } from "../contract/studies.js";
import type { CalibrationOptions } from "../../calibration/fit/index.js";
import { withoutFactors } from "../../calibration/model/factors.js";
import type { ProjectStudy } from "../../calibration/study.js";
import type { Job } from "../runtime/job.js";
import { materialNamed } from "../runtime/materials.js";
import { reportHtml } from "../report/report.js";
import { fitStudy, measureStudy, progressOf } from "./calibrate-study.js";
import { setNamed } from "../runtime/saved-sets.js";
import { saveSet } from "./library.js";
import { adoptStudy, readUploadedStudy } from "./open-study.js";
import { readStudyFile } from "../formats/study/study-file.js";

export { compareSaved } from "./compare-sets.js";
export { deleteSet, recomputeSet } from "./library.js";
export { readResponseFile } from "../formats/response/dynamometer-file.js";
export { saveStudy } from "./save-study.js";

export function calibrate({ study, oblique, ...options }: ComparedStudy & CalibrationOptions, job: Job): StudyResult {
  const material = oblique === undefined ? undefined : materialNamed(job.reader(), oblique);
  return fitStudy(measureStudy(study, job), material, { ...options, ...progressOf(job) });
}

export function report({ path, ...input }: ComparedStudy & { path: string }, job: Job): void {
  writeFileSync(path, reportHtml(calibrate(input, job)));
}

export function open({ paths }: { paths: string[] }, job: Job): ProjectStudy {
  return adoptStudy(readUploadedStudy(paths), job);
}

export function openExample(_: undefined, job: Job): ProjectStudy {
  const example = join(builtPath("app/io.js"), "../../../examples/simulated-slot/study.json");
  return adoptStudy(readStudyFile(example), job);
}

export function addSet({ study, ...set }: NewSet & { study: ProjectStudy }, job: Job): CoefficientSet {
  const measured = measureStudy(study, job);
  return saveSet(job.writer(), set, measured, fitStudy(measured, undefined, progressOf(job)));
}

export function openSet({ name }: { name: string }, job: Job): ProjectStudy {
  const { study, material, sources } = setNamed(job.reader(), name);
  const runs = study.runs.map((run, i) => ({ ...run, factors: withoutFactors(run.factors, sources[i].derived ?? []) }));
  return adoptStudy({ ...study, name, material, runs }, job);
}
