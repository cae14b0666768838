import { signal } from "@preact/signals";
import type { ProjectStudy } from "../../app/contract/study-file.js";
import { showScreen } from "../engine/state.js";

export const workingStudy = signal<ProjectStudy | null>(null);

/** Opens Calibrate with just these stored runs ticked. */
export function calibrateRuns(ids: number[]): void {
  workingStudy.value = { runs: ids.map((id) => ({ id })) };
  showScreen("Calibrate");
}
