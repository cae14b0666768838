import type { calls } from "../contract/index.js";
import type { sessionCalls } from "../contract/project.js";
import { predictFeature } from "../predict/predict-feature.js";
import { liveFeature } from "../recording/live-feature.js";
import { exportFeature } from "../runs/export/export-feature.js";
import { runFeature } from "../runs/run-feature.js";
import type { EngineContext, Feature } from "../runtime/feature.js";
import { studyFeature } from "../studies/study-feature.js";

export type ProjectCalls = Omit<typeof calls, keyof typeof sessionCalls>;

/** Every feature, working on one open project. Only a recording has something to finish when that closes. */
export function allFeatures(context: EngineContext): Feature<ProjectCalls> {
  const live = liveFeature(context);
  return {
    ...live,
    handlers: {
      ...live.handlers,
      ...runFeature(context),
      ...exportFeature(context),
      ...studyFeature(context),
      ...predictFeature(context),
    },
  };
}
