import type { studyCalls } from "../contract/studies.js";
import type { EngineContext, Feature } from "../engine/feature.js";
import { listSets } from "./library.js";
import type * as studyJobs from "./study-jobs.js";

export function studyFeature({ project, jobs }: EngineContext): Feature<typeof studyCalls> {
  const worker = jobs.of<typeof studyJobs>("app/studies/study-jobs.js");
  return { handlers: { "study.calibrate": worker.calibrate, "sets.list": () => listSets(project.read) } };
}
