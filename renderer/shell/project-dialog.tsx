import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Session } from "../../app/contract/project.js";
import { Dialog } from "../components/dialog.js";
import { ErrorNote } from "../components/feedback.js";
import { TextField } from "../components/fields.js";
import { callEngine } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";

/** A browser cannot tell a file's path, so there the path is typed. */
export function ProjectDialog({ session, onClose }: { session: Session; onClose(): void }): JSX.Element {
  const [path, setPath] = useState(session.project.path.replace(/[^\\/]*$/, ""));
  const task = useTask();
  const open = (target: string, create: boolean): Promise<void> =>
    task.run(() => callEngine("session.openProject", { path: target, create }));
  const choose = (create: boolean): Promise<void> =>
    session.nativeDialogs ? task.run(() => callEngine("session.chooseProject", { create })) : open(path, create);
  const disabled = task.busy || (!session.nativeDialogs && /(^|[\\/])\s*$/.test(path));
  return (
    <Dialog
      title="Project"
      onClose={onClose}
      onSubmit={() => choose(false)}
      actions={
        <>
          <button type="button" disabled={disabled} onClick={() => choose(true)}>
            New project
          </button>
          <button type="submit" class="primary" disabled={disabled}>
            Open project
          </button>
        </>
      }
    >
      <p class="project-path">
        Runs, rigs and results are saved as you go, in <strong>{session.project.path}</strong>
      </p>
      {!session.nativeDialogs && (
        <TextField
          label="Path of a project to open or make"
          value={path}
          onChange={setPath}
          hint="Add its file name."
        />
      )}
      {session.recentProjects.length > 0 && <h3>Recent</h3>}
      {session.recentProjects.map((recent) => (
        <button type="button" class="recent-project" onClick={() => open(recent, false)}>
          {recent}
        </button>
      ))}
      <ErrorNote>{task.error}</ErrorNote>
    </Dialog>
  );
}
