import type { CompleteStudy } from "../../calibration/study.js";
import { isOfOtherTool, modesOfTip } from "../contract/dynamics.js";
import type { Job } from "../runtime/job.js";
import { isSimulatedTip, savedTips } from "../runtime/saved-dynamics.js";

/** A study of stored runs, with the latest modes that the project holds of its cutter, unless it states its own. */
export function withKnownModes(study: CompleteStudy, job: Job): CompleteStudy {
  if (study.toolTip || study.runs.every(({ id }) => id === undefined)) return study;
  const isSimulated = study.runs.some(({ simulated }) => simulated);
  const tip = savedTips(job.reader())
    .filter((each) => each.tool && !isOfOtherTool(each, study.tool) && isSimulatedTip(each) === isSimulated)
    .sort((one, other) => one.savedAt.localeCompare(other.savedAt))
    .at(-1);
  return tip ? { ...study, toolTip: modesOfTip(tip) } : study;
}
