import type { StudyResult } from "../contract/studies.js";
import type { ProjectStudy } from "../contract/study-file.js";
import type { Job } from "../engine/job.js";
import { fitStudy, measureStudy } from "./calibrate-study.js";

export function calibrate({ study }: { study: ProjectStudy }, job: Job): StudyResult {
  return fitStudy(measureStudy(study, job));
}
