import type { calls } from "../contract/index.js";
import type { sessionCalls } from "../contract/project.js";
import { dynamicsFeature } from "../dynamics/dynamics-feature.js";
import { predictFeature } from "../predict/predict-feature.js";
import { partFeature } from "../programs/part-feature.js";
import { liveFeature } from "../recording/live-feature.js";
import { exportFeature } from "../runs/export/export-feature.js";
import type * as holdsCutJob from "../runs/review/holds-cut-job.js";
import { runFeature } from "../runs/run-feature.js";
import type { EngineContext, Handlers } from "../runtime/feature.js";
import { studyFeature } from "../studies/study-feature.js";
import { validationFeature } from "../validation/validation-feature.js";

export type ProjectCalls = Omit<typeof calls, keyof typeof sessionCalls>;

/** Every feature, working on one open project. */
export function allFeatures(context: EngineContext): Handlers<ProjectCalls> {
  return {
    ...liveFeature(context, context.jobs.of<typeof holdsCutJob>("app/runs/review/holds-cut-job.js").holdsCut),
    ...runFeature(context),
    ...exportFeature(context),
    ...studyFeature(context),
    ...validationFeature(context),
    ...predictFeature(context),
    ...dynamicsFeature(context),
    ...partFeature(context),
  };
}
