import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { counted } from "../../app/presentation/numbers.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { showFault, WarningList, WorkStatus } from "../components/feedback.js";
import { Checkbox } from "../components/fields.js";
import { refreshRuns } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { FilePreview } from "./file-preview.js";
import {
  areBothUnread,
  type BatchFile,
  haveSameColumns,
  ImportBatch,
  isReady,
  obstaclesOf,
  usableRecordings,
} from "./import-batch.js";
import type { ChosenFile } from "./import-state.js";

function Status({ file }: { file: BatchFile }): JSX.Element {
  if (file.runIds) return <span class="badge good">Imported</span>;
  if (file.stale) return <span class="muted">Reading…</span>;
  if (file.fault) return <span class="badge danger">Unreadable</span>;
  if (obstaclesOf(file).length > 0) return <span class="badge danger">Needs input</span>;
  // Most of DynoWare's exports are a part of a measurement, and keep the count of the whole.
  const doubts = usableRecordings(file).some(({ warnings }) => warnings.some(({ code }) => code !== "sample-count"));
  return doubts || file.unlike ? <span class="badge warning">Check</span> : <span class="badge good">Ready</span>;
}

/** Previews the chosen files and imports them. `onClose` hears which runs were made. */
export function FilesDialog(props: {
  batch: string;
  files: ChosenFile[];
  onClose(runIds: number[]): void;
}): JSX.Element {
  const [batch] = useState(() => new ImportBatch(props.batch));
  const [shown, setShown] = useState(0);
  const [alikeToo, setAlikeToo] = useState(true);
  const submit = useRef<HTMLButtonElement>(null);
  const task = useTask();
  useEffect(() => {
    void task.run((control) => batch.load(props.files, control));
    return () => {
      task.cancel();
      batch.close().catch(showFault);
    };
  }, []);

  const close = (): void => {
    task.cancel();
    const runIds = batch.files.value.flatMap((file) => file.runIds ?? []);
    refreshRuns()
      .catch(showFault)
      .finally(() => props.onClose(runIds));
  };
  const files = batch.files.value;
  const ready = files.filter(isReady).length;
  const waiting = files.some((file) => file.ticked && file.stale);
  const canImport = ready > 0 && !waiting && !task.busy;
  // The dialog opens with only Cancel to take the focus.
  useEffect(() => {
    const button = submit.current;
    if (canImport && document.activeElement === button?.parentElement?.firstElementChild) button?.focus();
  }, [canImport]);
  const importReady = (): void =>
    void task.run(async (control) => {
      await batch.importReady(control);
      const left = batch.files.value.findIndex((file) => file.ticked && !file.runIds);
      if (left < 0) close();
      else setShown(left);
    });
  const file = files.at(shown);
  const alike = files.filter((other) => file && other !== file && haveSameColumns(file, other)).length;
  const unread = files.filter((other) => file && other !== file && other.fault && areBothUnread(file, other)).length;
  const imported = files.filter(({ runIds }) => runIds).length;

  return (
    <Dialog
      wide
      title="Import"
      onClose={close}
      onSubmit={imported > 0 && ready === 0 ? undefined : () => canImport && importReady()}
      actions={
        <>
          <WorkStatus work={files.length > 0 ? task : { busy: false }} label="Importing" />
          <button ref={submit} type="submit" class="primary" disabled={!canImport}>
            Import{ready > 0 && ` ${counted(ready, "file")}`}
          </button>
        </>
      }
    >
      {files.length === 0 && <WorkStatus work={{ ...task, cancel: undefined }} label="Reading the files" />}
      <WarningList warnings={batch.warnings.value} />
      {imported > 0 && !task.busy && (
        <p class="note" role="status">
          {counted(imported, "file")} imported. Correct the others, or close this to go on to the conditions.
        </p>
      )}
      {file && (
        <div class="import-files">
          <ul aria-label="Files">
            {files.map((each, i) => (
              <li class={i === shown ? "selected" : undefined}>
                <Checkbox
                  bare
                  label={`Include ${each.label}`}
                  value={each.ticked}
                  disabled={task.busy || each.runIds !== undefined}
                  onChange={(ticked) => batch.change(i, { ticked })}
                />
                <Button
                  label={each.label.replace(/.*\//, "")}
                  aria-current={i === shown}
                  title={each.label}
                  onClick={() => setShown(i)}
                />
                <Status file={each} />
              </li>
            ))}
          </ul>
          <fieldset
            class="column"
            aria-label={`Preview of ${file.label}`}
            disabled={task.busy || file.runIds !== undefined}
          >
            <FilePreview key={shown} file={file} onCorrect={(correction) => batch.correct(shown, correction, alikeToo)}>
              {alike + unread > 0 && (
                <Checkbox
                  label={
                    alike > 0
                      ? `Apply corrections to ${counted(alike, "other file")} with these columns`
                      : `Look for the same rows in ${counted(unread, "other unreadable file")}`
                  }
                  value={alikeToo}
                  onChange={setAlikeToo}
                />
              )}
            </FilePreview>
          </fieldset>
        </div>
      )}
    </Dialog>
  );
}
