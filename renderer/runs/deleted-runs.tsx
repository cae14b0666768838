import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { Dialog } from "../components/dialog.js";
import { showFault, showToast, WorkStatus } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { revision } from "../engine/state.js";
import { useCall, useTask } from "../engine/use-call.js";

const named = (some: Run[]): string => (some.length === 1 ? `"${some[0].name}"` : `${some.length} runs`);

/** Asks nothing, because it can be undone. */
export function deleteRuns(doomed: Run[]): void {
  const ids = doomed.map(({ id }) => id);
  const action = { label: "Undo", run: () => callEngine("runs.restore", { ids }) };
  callEngine("runs.delete", { ids }).then(() => showToast({ message: `Deleted ${named(doomed)}.`, action }), showFault);
}

function DeletedDialog({ deleted, onClose }: { deleted: Run[]; onClose(): void }): JSX.Element {
  const [erasing, setErasing] = useState(false);
  const task = useTask();
  const erase = (): void => void task.run(() => callEngine("runs.eraseDeleted", undefined).then(onClose));
  const actions = (
    <button type="button" disabled={erasing} onClick={() => setErasing(true)}>
      Erase all…
    </button>
  );
  return (
    <Dialog title="Deleted runs" {...{ onClose, actions }}>
      {deleted.map((run) => (
        <div key={run.id} class="row spread">
          <span>{run.name}</span>
          <button
            type="button"
            aria-label={`Restore ${run.name}`}
            onClick={() => task.run(() => callEngine("runs.restore", { ids: [run.id] }))}
          >
            Restore
          </button>
        </div>
      ))}
      {erasing && (
        <p class="note danger" role="alert">
          The samples of {named(deleted)} will be gone for good, and what was calibrated from them cannot be recomputed.
          <button type="button" class="danger" disabled={task.busy} onClick={erase}>
            Erase for good
          </button>
        </p>
      )}
      <WorkStatus work={{ ...task, cancel: undefined }} />
    </Dialog>
  );
}

export function DeletedRuns(): JSX.Element | null {
  const deleted = useCall("runs.listDeleted", undefined, [revision.value]).value ?? [];
  const [open, setOpen] = useState(false);
  if (deleted.length === 0) {
    if (open) setOpen(false);
    return null;
  }
  return (
    <>
      <button class="quiet small" onClick={() => setOpen(true)}>
        Deleted runs ({deleted.length})…
      </button>
      {open && <DeletedDialog deleted={deleted} onClose={() => setOpen(false)} />}
    </>
  );
}
