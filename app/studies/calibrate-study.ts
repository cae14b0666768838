import { calibrate, type Calibration, compareRun } from "../../calibration/fit/index.js";
import { InputError } from "../../calibration/input-error.js";
import { perAxis } from "../../calibration/model/axes.js";
import { type CuttingMaterial, obliqueLaw, obliqueWarnings } from "../../calibration/oblique/index.js";
import type { Warning } from "../../calibration/warnings.js";
import type { StudyResult } from "../contract/studies.js";
import type { ProjectStudy, CompleteStudy } from "../../calibration/study.js";
import type { Job } from "../runtime/job.js";
import { completeStudy, findStoredRuns, plainStudy, type StoredRuns } from "./complete-study.js";
import { type MeasuredRun, measureRun } from "./measure-runs.js";
import { checkMixture } from "./mixed-runs.js";

/** A study whose recordings have been read and analysed. */
export interface MeasuredStudy {
  study: CompleteStudy;
  runs: MeasuredRun[];
  warnings: Warning[];
}

/** `instead` may stand in for a run that cannot be read or analysed. */
export function measureCompleteStudy(
  study: CompleteStudy,
  stored: StoredRuns,
  job: Job,
  instead?: (index: number, error: InputError) => MeasuredRun,
): MeasuredStudy {
  const plain = plainStudy(study);
  const runs = study.runs.map((entry, index): MeasuredRun => {
    try {
      if (entry.id !== undefined && !stored[index]) throw new InputError("It was erased from the project.");
      return measureRun(plain, index, entry, stored[index], job);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (instead) return instead(index, error);
      // A run is often excluded for the very reason that it cannot be used.
      if (entry.role !== "excluded") throw error;
      return {
        analysis: null,
        source: { kind: entry.file ? "file" : "stored", simulated: entry.simulated ?? false },
        warnings: [],
      };
    }
  });
  return { study, runs, warnings: checkMixture(study, stored) };
}

export function measureStudy(study: ProjectStudy, job: Job): MeasuredStudy {
  if (study.runs.length === 0) throw new InputError("The study has no runs. Tick at least one.");
  const stored = findStoredRuns(study, job);
  return measureCompleteStudy(completeStudy(study, stored), stored, job);
}

/** The oblique model meets the runs as the calibrated one does: with the same runout and through the same ringing. */
function compareOblique(
  result: Calibration,
  { study, runs: measured }: MeasuredStudy,
  material: CuttingMaterial,
): StudyResult["oblique"] {
  const { tool, axes, ringing } = result;
  const law = obliqueLaw(material, tool);
  const runs = result.runs.map(({ cut }, i) => {
    const data = measured[i].analysis ?? perAxis((axis) => study.runs[i].mean?.[axis] ?? null);
    return compareRun(tool, cut, law, data, { axes, ringing });
  });
  const warnings = result.runs.flatMap(({ cut, role }) =>
    role === "excluded" ? [] : obliqueWarnings(material, tool, cut),
  );
  const distinct = warnings.filter(({ code }, i) => warnings.findIndex((other) => other.code === code) === i);
  return { material: material.name, runs, warnings: distinct };
}

export function fitStudy(measured: MeasuredStudy, obliqueMaterial?: CuttingMaterial): StudyResult {
  const { study, runs, warnings } = measured;
  const calibration = calibrate(
    plainStudy(study),
    runs.map(({ analysis }) => analysis),
  );
  const used = study.runs.flatMap(({ role, name }, index) =>
    role === "excluded" ? [] : [{ ...runs[index], name, index }],
  );
  // A header that promises more samples than the file holds is usual for an excerpt, and says nothing of the forces.
  const ofRecordings = used.flatMap(({ warnings: found, name, index }) =>
    found
      .filter(({ code }) => code !== "sample-count")
      .map((warning) => ({ ...warning, message: `${name}: ${warning.message}`, run: index })),
  );
  return {
    ...calibration,
    warnings: [...warnings, ...calibration.warnings, ...ofRecordings],
    study,
    sources: runs.map(({ source }) => source),
    simulated: used.some(({ source }) => source.simulated),
    oblique: obliqueMaterial && compareOblique(calibration, measured, obliqueMaterial),
  };
}
