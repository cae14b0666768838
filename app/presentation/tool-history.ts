// Which stored runs wore which tool. The table of runs and a study add up the same ones.
import { tableFeedOf } from "../../calibration/model/noted-cut.js";
import { isSameTool, type Tool } from "../../calibration/model/tool-and-cut.js";
import type { TimedRun } from "../../calibration/model/tool-totals.js";
import type { Run } from "../contract/project.js";
import type { RunSummary } from "../contract/review.js";

/** The runs of one geometry, oldest first. One that was split is there as its parts. A rehearsal wears no real tool. */
export function runsOfTool(runs: readonly Run[], tool: Tool, simulated: boolean): Run[] {
  const split = new Set(runs.map(({ parent }) => parent));
  return runs.filter(
    ({ id, conditions, ...run }) =>
      !split.has(id) && run.simulated === simulated && conditions.tool && isSameTool(conditions.tool, tool),
  );
}

export function timedRun({ conditions: { tool, cut = {}, factors } }: Run, summary?: RunSummary): TimedRun {
  // The steps of a stepped feed share their entry and exit.
  const extents = summary && [...new Map(summary.cuts.map(({ extent }) => extent))];
  const seconds = extents?.reduce((sum, [entry, exit]) => sum + exit - entry, 0);
  return { factors, seconds, tableFeed: tableFeedOf(cut, tool) };
}
