import type { validationCalls } from "../contract/validation.js";
import type { EngineContext, Handlers } from "../runtime/feature.js";
import type * as validationJobs from "./validation-jobs.js";

export function validationFeature({ jobs, transfers }: EngineContext): Handlers<typeof validationCalls> {
  const worker = jobs.of<typeof validationJobs>("app/validation/validation-jobs.js");
  return {
    "validation.compare": worker.compare,
    "validation.report": (input, control) =>
      transfers.offer(`${input.study.name || "Validation"} report.html`, (path) =>
        worker.report({ ...input, path }, control),
      ),
    "curves.add": worker.addCurve,
    "curves.delete": worker.deleteCurves,
  };
}
