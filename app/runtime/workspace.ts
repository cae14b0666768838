import { Project } from "../../native-bridge/store/project.js";
import type { Call } from "../contract/call.js";
import type { EngineContext, Handlers } from "./feature.js";
import { Jobs } from "./jobs.js";

/** An open project with every feature working on it. */
export interface Workspace<Calls extends Record<string, Call>> {
  project: Project;
  handlers: Handlers<Calls>;
  /** Tells the windows if the project has changed since the last look. */
  announceChanges(): void;
  close(): Promise<void>;
}

export async function openWorkspace<Calls extends Record<string, Call>>(
  path: string,
  create: boolean,
  assemble: (context: EngineContext) => Handlers<Calls>,
  services: Omit<EngineContext, "project" | "jobs" | "onClose">,
): Promise<Workspace<Calls>> {
  const project = await Project.open(path, { create });
  const jobs = new Jobs(project.read.path);
  const finishers: (() => Promise<void>)[] = [];
  const handlers = assemble({ ...services, project, jobs, onClose: (finish) => finishers.push(finish) });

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
    handlers,
    announceChanges,
    async close() {
      clearInterval(watch);
      for (const finish of finishers) await finish().catch((error) => services.log(`While closing: ${String(error)}`));
      await jobs.close();
      await project.close();
    },
  };
}
