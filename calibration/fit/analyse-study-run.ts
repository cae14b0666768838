import { InputError, wordsOfError } from "../input-error.js";
import { evenlyPitched } from "../model/chip.js";
import type { ForceSignal } from "../signal/force-signal.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import { cutOfRun, nameOfRun, type Study } from "../study.js";
import { analyseRun, type ForceRecording } from "./recording.js";
import { say } from "../phrase.js";

/** Analyses the recording of one of a study's runs. Only its nominal speed, its window, its air, the flutes and the frame matter. */
export function analyseStudyRun(study: Study, index: number, signal: ForceSignal | ForceRecording): RunAnalysis {
  const { rpm } = cutOfRun(study, index);
  const { tool, runs } = study;
  try {
    return analyseRun(signal, {
      rpm,
      flutes: tool.flutes,
      unequalPitch: !evenlyPitched(tool),
      rotating: study.frame === "rotating",
      window: runs[index].window,
      air: runs[index].air,
    });
  } catch (error) {
    throw error instanceof InputError ? new InputError(say`${nameOfRun(study, index)}: ${wordsOfError(error)}`) : error;
  }
}
