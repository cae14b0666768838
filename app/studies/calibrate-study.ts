import { calibrate, type Calibration, type CalibrationOptions, compareRun } from "../../calibration/fit/index.js";
import { inFixedAxes } from "../../calibration/fit/mounting.js";
import { InputError } from "../../calibration/input-error.js";
import { perAxis } from "../../calibration/model/axes.js";
import { changedFactors } from "../../calibration/model/factors.js";
import { type CuttingMaterial, obliqueLaw, obliqueWarnings } from "../../calibration/oblique/index.js";
import { judge } from "../../calibration/verdict.js";
import type { Warning } from "../../calibration/warnings.js";
import type { StudyResult } from "../contract/studies.js";
import type { ProjectStudy, CompleteStudy } from "../../calibration/study.js";
import type { Job } from "../runtime/job.js";
import { completeStudy, findStoredRuns, plainStudy, type StoredRuns } from "./complete-study.js";
import { type MeasuredRun, measureRun } from "./measure-runs.js";
import { checkMixture } from "./mixed-runs.js";
import { totalsOfStudy } from "./study-totals.js";
import { withKnownModes } from "./known-modes.js";

/** A study whose recordings have been read and analysed. */
export interface MeasuredStudy {
  /** Its runs have their tool's cut length and cutting time among their factors. */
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
  const totals = totalsOfStudy(study, stored, runs, job).map((each) => changedFactors(each));
  return {
    study: {
      ...study,
      runs: study.runs.map((run, i) => (totals[i] ? { ...run, factors: { ...run.factors, ...totals[i] } } : run)),
    },
    runs: runs.map((run, i) =>
      totals[i] ? { ...run, source: { ...run.source, derived: Object.keys(totals[i]) } } : run,
    ),
    warnings: checkMixture(
      study,
      stored,
      runs.map(({ source }) => source),
    ),
  };
}

export function measureStudy(study: ProjectStudy, job: Job): MeasuredStudy {
  if (study.runs.length === 0) throw new InputError("The study has no runs. Tick at least one.");
  const stored = findStoredRuns(study, job);
  return measureCompleteStudy(withKnownModes(completeStudy(study, stored), job), stored, job);
}

/** The oblique model meets the runs as the calibrated one does: with the same runout and through the same ringing. */
function compareOblique(
  result: Calibration,
  { study, runs: measured }: MeasuredStudy,
  material: CuttingMaterial,
): StudyResult["oblique"] {
  const { tool, axes, ringing } = result;
  const law = obliqueLaw(material, tool);
  const analyses = inFixedAxes(
    plainStudy(study),
    measured.map(({ analysis }) => analysis),
  );
  const runs = result.runs.map(({ cut }, i) => {
    const data = analyses[i] ?? perAxis((axis) => study.runs[i].mean?.[axis] ?? null);
    return compareRun(tool, cut, law, data, { axes, ringing });
  });
  const warnings = result.runs.flatMap(({ cut, role }) =>
    role === "excluded" ? [] : obliqueWarnings(material, tool, cut),
  );
  const distinct = warnings.filter(({ code }, i) => warnings.findIndex((other) => other.code === code) === i);
  return { material: material.name, runs, warnings: distinct };
}

/** Lets a fit show its progress, and be cancelled. */
export function progressOf(job: Job): CalibrationOptions {
  return { onProgress: (fraction) => job.progress(fraction, "Fitting") };
}

export function fitStudy(
  measured: MeasuredStudy,
  obliqueMaterial?: CuttingMaterial,
  options?: CalibrationOptions,
): StudyResult {
  const { study, runs, warnings } = measured;
  // What went wrong in recording or reading a run bears on the fit like what its analysis found.
  const analyses = runs.map(({ analysis, part, warnings: found }) => {
    const own = part ?? analysis;
    return own && { ...own, warnings: [...found, ...own.warnings] };
  });
  const calibration = calibrate(plainStudy(study), analyses, options);
  const used = runs.filter((_, index) => study.runs[index].role !== "excluded");
  return {
    ...calibration,
    ...(!calibration.verdict.pending && judge([...warnings, ...calibration.warnings], calibration.method)),
    study,
    sources: runs.map(({ source }) => source),
    simulated: used.some(({ source }) => source.simulated),
    oblique: obliqueMaterial && compareOblique(calibration, measured, obliqueMaterial),
  };
}
