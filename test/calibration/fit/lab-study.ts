import { analyseStudyRun, calibrate, parseStudy, type Study } from "../../../calibration/index.js";
import { labCase, missedCoefficients } from "../../lab/lab.js";
import type { Scene } from "../../lab/scenes.js";
import type { Setup } from "../../lab/setup.js";

/** A case of the lab at a low sample rate, analysed. `fit` calibrates it, with any changes to the typed study. */
export function labStudy(scenes: Scene | Scene[], seed: number, changes: Partial<Setup> = {}) {
  const made = labCase(scenes, seed, { rate: 5000, ...changes });
  const study = parseStudy(made.study);
  const analyses = made.recordings.map(({ signal }, i) => analyseStudyRun(study, i, signal));
  const fit = (edits: Partial<Study> = {}) => {
    const result = calibrate({ ...study, ...edits }, analyses);
    const causes = result.warnings.filter(({ causedBy }) => !causedBy).map(({ code }) => code);
    return { ...result, causes, missed: missedCoefficients(made.truth, result.coefficients) };
  };
  return { ...made, study, analyses, fit };
}
