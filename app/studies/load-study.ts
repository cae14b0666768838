import { basename } from "node:path";
import type { Study } from "../../calibration/study.js";
import type { Job } from "../runtime/job.js";
import { completeStudy, findStoredRuns, plainStudy } from "./complete-study.js";
import { readStudyFile } from "../formats/study/study-file.js";

/** A study file with every run named and its cut written out. No recording is read. */
export function loadStudy(path: string, job: Job): Study {
  const study = readStudyFile(path);
  return plainStudy(completeStudy(study, findStoredRuns(study, job)), basename(path));
}
