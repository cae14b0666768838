import { signal } from "@preact/signals";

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
  chosen.value = { batch: crypto.randomUUID(), files };
}

export function editConditions(runIds: number[]): void {
  editedRunIds.value = runIds;
}
