import type { JSX } from "preact";
import { callEngine } from "../engine/api.js";
import { session } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { ErrorNote } from "./feedback.js";

/** The projects that were open before this one, latest first, each a click away. */
export function RecentProjects({ most }: { most?: number }): JSX.Element | null {
  const task = useTask();
  const paths = session.value?.recentProjects.slice(0, most) ?? [];
  if (paths.length === 0) return null;
  const open = (path: string): void => void task.run(() => callEngine("session.openProject", { path, create: false }));
  return (
    <section class="recent-projects" aria-label="Recent projects">
      <h3>Recent projects</h3>
      {paths.map((path) => (
        <button type="button" disabled={task.busy} onClick={() => open(path)}>
          <strong>{path.replace(/^.*[\\/]|\.millforce$/g, "")}</strong> <span class="muted">{path}</span>
        </button>
      ))}
      <ErrorNote>{task.error}</ErrorNote>
    </section>
  );
}
