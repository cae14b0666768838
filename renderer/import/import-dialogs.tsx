import "./import.css";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { counted } from "../../app/presentation/numbers.js";
import { runsById } from "../engine/state.js";
import { adding, remember } from "../stored-runs/run-edits.js";
import { ConditionsDialog } from "./conditions-dialog.js";
import { FilesDialog } from "./files-dialog.js";
import { chosen, editConditions, editedRunIds, pastedTable } from "./import-state.js";

/** The two steps of an import: the files, then the conditions of their runs. The second also serves stored runs. */
export function ImportDialogs({ onImported }: { onImported?(runIds: number[]): void }): JSX.Element | null {
  const firstImported = useRef<number>();
  const close = (): void => {
    firstImported.current = undefined;
    editConditions([]);
  };
  const finish = (runIds: number[]): void => {
    chosen.value = undefined;
    firstImported.current = runIds.at(0);
    editConditions(runIds);
    if (runIds.length === 0) return;
    remember(adding(`Imported ${counted(runIds.length, "run")}.`, runIds));
    onImported?.(runIds);
  };
  // Left by way of another screen, the conditions must not come back unasked.
  useEffect(() => close, []);
  if (chosen.value) return <FilesDialog key={chosen.value.batch} {...chosen.value} onClose={finish} />;
  const edited = editedRunIds.value.flatMap((id) => runsById.value.get(id) ?? []);
  if (edited.length === 0) return null;
  return (
    <ConditionsDialog
      key={edited.map(({ id }) => id).join()}
      runs={edited}
      pasted={pastedTable.value}
      justImported={edited[0].id === firstImported.current}
      onClose={close}
    />
  );
}
