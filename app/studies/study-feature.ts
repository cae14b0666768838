import type { studyCalls } from "../contract/studies.js";
import { projectStudySchema } from "../../calibration/study.js";
import type { EngineContext, Handlers } from "../runtime/feature.js";
import { listSets } from "../runtime/saved-sets.js";
import type * as studyJobs from "./study-jobs.js";

export const WORKING_STUDY = ["study", "Working study"] as const;

export function studyFeature({ project, jobs, transfers }: EngineContext): Handlers<typeof studyCalls> {
  const worker = jobs.of<typeof studyJobs>("app/studies/study-jobs.js");
  // These share their analyses of the recordings.
  const fitter = jobs.of<typeof studyJobs>("app/studies/study-jobs.js", { resident: true });
  return {
    "study.calibrate": fitter.calibrate,
    "study.report": (input, control) =>
      transfers.offer(`${input.study.name || "Calibration"} report.html`, (path) =>
        fitter.report({ ...input, path }, control),
      ),
    "study.working": () => projectStudySchema.safeParse(project.read.document(...WORKING_STUDY)).data ?? null,
    "study.keep": ({ study }) => project.write.saveDocument(...WORKING_STUDY, study),
    "study.open": worker.open,
    "study.openExample": worker.openExample,
    "study.save": (input, control) =>
      transfers.offer(`${input.study.name || "study"}.${input.withData ? "zip" : "json"}`, (path) =>
        worker.saveStudy({ ...input, path }, control),
      ),
    "study.readResponse": worker.readResponseFile,
    "sets.list": () => listSets(project.read),
    "sets.save": fitter.addSet,
    "sets.recompute": fitter.recomputeSet,
    "sets.compare": fitter.compareSaved,
    "sets.open": worker.openSet,
    "sets.delete": worker.deleteSet,
  };
}
