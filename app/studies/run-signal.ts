// The samples of a study's run that names a file.
import { basename } from "node:path";
import { readOptionsOf } from "../../calibration/read-options.js";
import type { ForceSignal } from "../../calibration/signal/force-signal.js";
import type { ProjectStudyRun } from "../../calibration/study.js";
import type { Warning } from "../../calibration/warnings.js";
import { overloadsOf } from "../../native-bridge/store/project-reader.js";
import type { RunSource } from "../contract/studies.js";
import { asExported, readExportedRun } from "../formats/csv/exported-run.js";
import { readSignalFile } from "../formats/reading/signal-file.js";

export function signalOfFile(
  file: string,
  entry: ProjectStudyRun,
  progress: (fraction: number) => void,
): { signal: ForceSignal; source: RunSource; warnings: Warning[]; zeroed?: boolean } {
  const unread: Warning[] = [];
  const exported = readExportedRun(file, unread);
  const { signal, warnings: found } = readSignalFile(file, readOptionsOf(entry), progress);
  const samples = signal.forces.find(Boolean)?.length ?? 0;
  const { rate, marks, warnings } = asExported({ rate: signal.rate, samples, marks: [], warnings: found }, exported);
  return {
    signal: { ...signal, rate, overloads: overloadsOf({ rate, marks }, 0, samples) },
    source: {
      kind: "file",
      simulated: entry.simulated ?? false,
      rate,
      origin: basename(file),
      ...exported?.provenance,
    },
    warnings: [...unread, ...warnings],
    zeroed: exported?.zeroed,
  };
}
