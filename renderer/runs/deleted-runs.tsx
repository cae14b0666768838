import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { WorkStatus } from "../components/feedback.js";
import { callEngine } from "../engine/api.js";
import { useListing, useTask } from "../engine/use-call.js";
import { adding, forgetEdits, nameOfRuns, perform } from "../stored-runs/run-edits.js";
import { Badges, faultsOf } from "../stored-runs/run-facts.js";

export const showingDeleted = signal(false);
const onClose = (): void => void (showingDeleted.value = false);

export function DeletedRunsDialog(): JSX.Element {
  const deleted = useListing("runs.listDeleted").value;
  const [erasing, setErasing] = useState(false);
  const task = useTask();
  const erase = (): void =>
    void task.run(() => callEngine("runs.eraseDeleted", undefined).then(forgetEdits).then(onClose));
  const actions = <Button label="Erase all…" disabled={erasing || !deleted?.length} onClick={() => setErasing(true)} />;
  return (
    <Dialog title="Deleted runs" {...{ onClose, actions }}>
      {deleted?.length === 0 && <p class="muted">There are none.</p>}
      {deleted?.map((run) => (
        <div key={run.id} class="row spread deleted-run">
          <span class="row">
            {run.name}
            <Badges flags={faultsOf(run)} />
          </span>
          <Button
            label="Restore"
            aria-label={`Restore ${run.name}`}
            onClick={() => void task.run(() => perform(adding(`Restored ${nameOfRuns([run])}.`, [run.id])))}
          />
        </div>
      ))}
      {erasing && deleted && (
        <p class="note danger" role="alert">
          The samples of {nameOfRuns(deleted)} will be gone for good, and what was calibrated from them cannot be
          recomputed.
          <Button label="Erase for good" class="danger" disabled={task.busy} onClick={erase} />
        </p>
      )}
      <WorkStatus work={{ ...task, cancel: undefined }} />
    </Dialog>
  );
}

export function DeletedRunsButton(): JSX.Element | null {
  const count = useListing("runs.listDeleted").value?.length;
  return count ? (
    <Button label={`Deleted runs (${count})…`} class="quiet small" onClick={() => (showingDeleted.value = true)} />
  ) : null;
}
