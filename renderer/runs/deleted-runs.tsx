import { signal } from "@preact/signals";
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

export const showingDeleted = signal(false);
const onClose = (): void => void (showingDeleted.value = false);

export function DeletedRunsDialog(): JSX.Element {
  const deleted = useDeletedRuns();
  const [erasing, setErasing] = useState(false);
  const task = useTask();
  const erase = (): void => void task.run(() => callEngine("runs.eraseDeleted", undefined).then(onClose));
  const actions = (
    <button type="button" disabled={erasing || !deleted?.length} onClick={() => setErasing(true)}>
      Erase all…
    </button>
  );
  return (
    <Dialog title="Deleted runs" {...{ onClose, actions }}>
      {deleted?.length === 0 && <p class="muted">There are none.</p>}
      {deleted?.map((run) => (
        <div key={run.id} class="row spread deleted-run">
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
      {erasing && deleted && (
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

const useDeletedRuns = (): Run[] | undefined => useCall("runs.listDeleted", undefined, [revision.value]).value;

export function DeletedRunsButton(): JSX.Element | null {
  const count = useDeletedRuns()?.length;
  return count ? (
    <button class="quiet small" onClick={() => (showingDeleted.value = true)}>
      Deleted runs ({count})…
    </button>
  ) : null;
}
