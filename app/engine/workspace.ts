import { Project } from "../../native-bridge/store/project.js";
import type { calls } from "../contract/index.js";
import type { sessionCalls } from "../contract/project.js";
import { exportFeature } from "../export/export-feature.js";
import { importFeature } from "../import/import-feature.js";
import { liveFeature } from "../live/live-feature.js";
import { predictFeature } from "../predict/predict-feature.js";
import { reviewFeature } from "../review/review-feature.js";
import { studyFeature } from "../studies/study-feature.js";
import type { EngineContext, Handlers } from "./feature.js";
import { Jobs } from "./jobs.js";
import { runFeature } from "./run-feature.js";

/** An open project with every feature working on it. */
export interface Workspace {
  project: Project;
  handlers: Handlers<Omit<typeof calls, keyof typeof sessionCalls>>;
  /** Tells the windows if the project has changed since the last look. */
  announceChanges(): void;
  close(): Promise<void>;
}

export async function openWorkspace(
  path: string,
  create: boolean,
  services: Omit<EngineContext, "project" | "jobs">,
): Promise<Workspace> {
  const project = await Project.open(path, { create });
  const jobs = new Jobs(project.read.path);
  const context = { ...services, project, jobs };
  const features = [
    runFeature(context),
    liveFeature(context),
    importFeature(context),
    exportFeature(context),
    reviewFeature(context),
    studyFeature(context),
    predictFeature(context),
  ] as const;
  const [runs, live, imports, exports, review, studies, predict] = features;

  let revision = project.read.revision();
  const announceChanges = (): void => {
    try {
      const latest = project.read.revision();
      if (latest !== revision) services.emit("project.changed", null);
      revision = latest;
    } catch {
      // Closed or unreadable just now. Whoever next uses the project gets the reason.
    }
  };
  // Another program, such as `millforce record`, may be writing too.
  const watch = setInterval(announceChanges, 250).unref();

  return {
    project,
    handlers: {
      ...runs.handlers,
      ...live.handlers,
      ...imports.handlers,
      ...exports.handlers,
      ...review.handlers,
      ...studies.handlers,
      ...predict.handlers,
    },
    announceChanges,
    async close() {
      clearInterval(watch);
      for (const outcome of await Promise.allSettled(features.map((feature) => feature.close?.()))) {
        if (outcome.status === "rejected") services.log(`While closing: ${String(outcome.reason)}`);
      }
      await jobs.close();
      await project.close();
    },
  };
}
