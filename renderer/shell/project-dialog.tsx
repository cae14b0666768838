import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Session } from "../../app/contract/project.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { ErrorNote } from "../components/feedback.js";
import { TextField } from "../components/fields.js";
import { RecentProjects } from "../components/recent-projects.js";
import { callEngine } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";

/** A browser cannot tell a file's path, so there the path is typed. */
export function ProjectDialog({ session, onClose }: { session: Session; onClose(): void }): JSX.Element {
  const path = useSignal(session.project.path.replace(/[^\\/]*$/, ""));
  const task = useTask();
  const open = (target: string, create: boolean): Promise<void> =>
    task.run(() => callEngine("session.openProject", { path: target, create }));
  const choose = (create: boolean): Promise<void> =>
    session.nativeDialogs ? task.run(() => callEngine("session.chooseProject", { create })) : open(path.value, create);
  const blocked = task.busy || (!session.nativeDialogs && /(^|[\\/])\s*$/.test(path.value));
  const actions = <Button label="New project" disabled={blocked} onClick={() => void choose(true)} />;
  return (
    <Dialog
      title="Project"
      edited={false}
      submit="Open project"
      onSubmit={() => void choose(false)}
      {...{ blocked, actions, onClose }}
    >
      <p class="project-path">
        Runs, rigs and results are saved as you go, in <strong>{session.project.path}</strong>
      </p>
      {!session.nativeDialogs && (
        <TextField label="Path of a project to open or make" hint="Add its file name." {...bindSignal(path)} />
      )}
      <RecentProjects />
      <ErrorNote>{task.error}</ErrorNote>
    </Dialog>
  );
}
