import type { runCalls } from "../contract/project.js";
import type { EngineContext, Feature } from "../runtime/feature.js";
import type * as runJobs from "./run-jobs.js";

export function runFeature({ project, jobs }: EngineContext): Feature<typeof runCalls> {
  const worker = jobs.of<typeof runJobs>("app/runs/run-jobs.js");
  return {
    handlers: {
      "runs.list": () => project.read.runs(),
      "runs.listDeleted": () => project.read.deletedRuns(),
      "runs.update": ({ changes }) => project.write.relabelRuns(changes),
      "runs.delete": ({ ids }) => project.write.deleteRuns(ids),
      "runs.restore": ({ ids }) => project.write.restoreRuns(ids),
      "runs.eraseDeleted": worker.eraseDeleted,
      "runs.view": worker.view,
    },
  };
}
