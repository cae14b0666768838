import { writeFileSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../calibration/input-error.js";
import { perAxis } from "../../calibration/model/axes.js";
import { isSameTool } from "../../calibration/model/tool-and-cut.js";
import { pointAlong } from "../../calibration/part/path.js";
import { modesOfTip } from "../contract/dynamics.js";
import { LARGEST_PROGRAM_IN_WINDOW, type PartRequest, type PartResult, type ProgramOutline } from "../contract/part.js";
import { sourceNamed } from "../dynamics/lobe-jobs.js";
import { readGcode, readProgramText } from "../formats/gcode/index.js";
import { pathToCsv } from "../presentation/part-tables.js";
import { thinned } from "../presentation/path-columns.js";
import { partReportHtml } from "../report/part.js";
import type { Job } from "../runtime/job.js";
import { savedTips } from "../runtime/saved-dynamics.js";
import { completeStudy, findStoredRuns } from "../studies/complete-study.js";
import { cutPart } from "./cut-part.js";

/** What a page draws and searches without a pause. */
const MOST_SHOWN = 150_000;

export function read({ path }: { path: string }): ProgramOutline {
  const [name, gcode] = [basename(path), readProgramText(path)];
  if (gcode.length > LARGEST_PROGRAM_IN_WINDOW)
    throw new InputError(
      `${name} is over ${LARGEST_PROGRAM_IN_WINDOW >> 20} MiB. Use \`millforce program\`, or post fewer operations.`,
    );
  let compensates = false;
  const { moves } = readGcode(gcode, { name, radiusOf: () => Number(!(compensates = true)) });
  const feeds = moves.filter(({ kind }) => kind === "feed");
  const points = feeds.flatMap((move) =>
    (move.arc ? [0, 0.25, 0.5, 0.75, 1] : [0, 1]).map((share) => pointAlong(move, share)),
  );
  const [from, to] = [Math.min, Math.max].map((pick) =>
    perAxis((axis) => points.reduce((end, point) => pick(end, point[axis]), points[0][axis])),
  );
  return { name, gcode, tools: [...new Set(feeds.map(({ tool }) => tool))], reach: { from, to }, compensates };
}

function whole({ study, source }: PartRequest, job: Job): PartResult {
  const complete = completeStudy(study, findStoredRuns(study, job));
  const cutters = [complete.tool, ...Object.values(complete.tools ?? {})];
  const tips = savedTips(job.reader())
    .toSorted((one, other) => other.savedAt.localeCompare(one.savedAt))
    .flatMap((tip) =>
      tip.tool && cutters.some((each) => tip.tool && isSameTool(each, tip.tool))
        ? [{ tool: tip.tool, modes: modesOfTip(tip) }]
        : [],
    );
  return cutPart(complete, 0, { source: source && sourceNamed(source, job), tips }, job);
}

export function cut(request: PartRequest, job: Job): PartResult {
  const result = whole(request, job);
  return { ...result, path: thinned(result.path, MOST_SHOWN) };
}

export function report({ path, ...request }: PartRequest & { path: string }, job: Job): void {
  writeFileSync(path, partReportHtml(whole(request, job)));
}

export function table({ path, ...request }: PartRequest & { path: string }, job: Job): void {
  writeFileSync(path, pathToCsv(whole(request, job).path));
}
