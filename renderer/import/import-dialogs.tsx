import "./import.css";
import type { JSX } from "preact";
import { runs } from "../engine/state.js";
import { ConditionsDialog } from "./conditions-dialog.js";
import { FilesDialog } from "./files-dialog.js";
import { chosen, editConditions, editedRunIds } from "./import-state.js";

/** The two steps of an import: the files, then the conditions of their runs. The second also serves stored runs. */
export function ImportDialogs({ onImported }: { onImported?(runIds: number[]): void }): JSX.Element | null {
  const finish = (runIds: number[]): void => {
    chosen.value = undefined;
    editConditions(runIds);
    if (runIds.length > 0) onImported?.(runIds);
  };
  if (chosen.value) return <FilesDialog key={chosen.value.batch} {...chosen.value} onClose={finish} />;
  const edited = editedRunIds.value.flatMap((id) => runs.value.find((run) => run.id === id) ?? []);
  if (edited.length === 0) return null;
  return <ConditionsDialog key={edited.map(({ id }) => id).join()} runs={edited} onClose={() => editConditions([])} />;
}
