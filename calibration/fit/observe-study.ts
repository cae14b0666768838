import { DEGREE } from "../model/profile.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import type { Study } from "../study.js";
import { bentRuns } from "./bent-runs.js";
import { inFixedAxes } from "./mounting.js";
import { type Observation, observeRuns, type Setup } from "./observation.js";
import type { Calibration } from "./result.js";

/** A study's runs, ready for a linear fit: in axes that stand still, and with the tool bent if the fit allows for that. */
export function observeStudy(study: Study, setup: Setup, analyses: readonly (RunAnalysis | null)[]): Observation[] {
  const runs = observeRuns(study, setup, inFixedAxes(study, analyses));
  return study.fit?.bending ? bentRuns(runs, setup, setup.modes) : runs;
}

/** How the runs were observed, as far as that is worth saying. */
export function frameOf({ frame }: Setup, runs: Observation[]): Pick<Calibration, "frame" | "mounting" | "bending"> {
  const rotating = runs.find(({ analysis }) => analysis?.rotating)?.analysis?.rotating;
  return {
    ...(frame && { frame }),
    ...(rotating && { mounting: rotating.mounting / DEGREE }),
    ...(runs.some(({ cut }) => cut.bending) && { bending: true }),
  };
}
