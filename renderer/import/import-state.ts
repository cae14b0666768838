import { signal } from "@preact/signals";
import { compareNames } from "../../app/presentation/file-names.js";

export interface ChosenFile {
  /** Relative to what was chosen, with `/` between folders. */
  path: string;
  file: File;
}

/** The files in the import dialog. `batch` names them to the engine. */
export const chosen = signal<{ batch: string; files: ChosenFile[] } | undefined>(undefined);
/** The runs in the conditions dialog. */
export const editedRunIds = signal<number[]>([]);

export function startImport(files: ChosenFile[]): void {
  const inOrder = files.toSorted((a, b) => compareNames(a.path, b.path));
  chosen.value = { batch: crypto.randomUUID(), files: inOrder };
}

/** A table that the conditions dialog begins by pasting. */
export const pastedTable = signal<string | undefined>(undefined);

export function editConditions(runIds: number[], pasted?: string): void {
  pastedTable.value = pasted;
  editedRunIds.value = runIds;
}
