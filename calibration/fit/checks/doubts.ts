// The checks that compare no explanations: of each recording, and of what the runs can tell at all.
import type { Study } from "../../study.js";
import { isFault, mergeRepeats } from "../../verdict.js";
import type { Warning } from "../../warnings.js";
import { isFitted, type Observation, setupOf } from "../observation.js";
import { checkFeedPerRevolution } from "./feed-per-revolution.js";
import { checkFrame } from "./frame.js";
import { checkMinimumChip } from "./minimum-chip.js";
import { checkMounting } from "./mounting.js";
import { checkMilling } from "./not-milling.js";
import { checkPlausibility } from "./plausibility.js";
import { checkSeparation, type Result } from "./separation.js";
import { checkBlockLength, knowingLength } from "./short-block.js";
import { checkZero } from "./zero.js";

/** A recording's count of its own teeth knows no force model, so here it is only a hint to the explanations. */
export function doubtsAboutRecordings(study: Study, runs: Observation[]): Warning[] {
  const ownOf = (run: Observation): Warning[] =>
    (run.analysis?.warnings ?? [])
      .filter(({ code }) => code !== "flutes")
      .map((each) => knowingLength(study.tool, run, each));
  const frame = checkFrame(setupOf(study), runs);
  // In the wrong frame, what a recording says of itself is wrong too.
  if (frame.length > 0) return frame;
  const own = [...checkMilling(study, runs), ...mergeRepeats(runs.map((run) => ({ ...run, warnings: ownOf(run) })))];
  return own.some(({ code }) => code === "short-cut") ? own : [...own, ...checkBlockLength(study.tool, runs)];
}

/** `found` are the warnings so far. After a fault, those that judge the fit would only repeat it in other words. */
export function doubtsAboutResult(study: Study, result: Result, runs: Observation[], found: Warning[]): Warning[] {
  const fitted = runs.filter(isFitted);
  const material = study.runs.some(({ simulated }) => simulated) ? undefined : study.material;
  return [
    ...checkZero(fitted),
    ...checkSeparation(result),
    ...checkMounting(study, result),
    ...(found.some(isFault)
      ? []
      : [...checkFeedPerRevolution(result, runs, found, material), ...checkPlausibility(result, found)]),
    ...checkMinimumChip(fitted, result, study.material),
  ];
}
