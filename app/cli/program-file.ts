// What `millforce program` and the library's `programFile` share.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { LAW_KEYS } from "../../calibration/model/laws/index.js";
import { bitOf } from "../../calibration/part/marks.js";
import { modesOfTip } from "../contract/dynamics.js";
import type { PartResult, PrintedPart } from "../contract/part.js";
import { readStudyFile } from "../formats/study/study-file.js";
import { ALONG_PATH, partMap, pathPlot } from "../presentation/part-plots.js";
import { pathToCsv, stepOf } from "../presentation/part-tables.js";
import { plotToSvg } from "../presentation/plot-svg.js";
import { cutPart } from "../programs/cut-part.js";
import { partReportHtml } from "../report/part.js";
import type { Job } from "../runtime/job.js";
import { writeWhole } from "../runtime/output-path.js";
import { tipNamed } from "../runtime/saved-dynamics.js";
import { completeStudy, findStoredRuns } from "../studies/complete-study.js";
import { checkReportName } from "./flags.js";
import { type SourceFlags, sourceOf } from "./force-source.js";
import type { ProgramOptions } from "./program-options.js";

export type ProgramFlags = SourceFlags & Pick<ProgramOptions, "run" | "output" | "report">;

function writeFiles(result: PartResult, folder: string): void {
  mkdirSync(folder);
  writeFileSync(join(folder, "path.csv"), pathToCsv(result.path));
  const maps = (["Peak force", ...(result.recording ? (["Error"] as const) : [])] as const).map(
    (by) => [`${by} from above`, partMap(result, by)] as const,
  );
  for (const [name, plot] of [...maps, ...ALONG_PATH.map((shown) => [shown, pathPlot(result, shown)] as const)])
    writeFileSync(join(folder, `${name.toLowerCase().replaceAll(" ", "-")}.svg`), plotToSvg(plot));
}

/** All that `millforce program` does but the printing. */
export function cutProgramFile(path: string, flags: ProgramFlags, job: Job): PartResult {
  const { run = 1, output, report, project: projectPath } = flags;
  checkReportName(report);
  const written = readStudyFile(path);
  const study = completeStudy(written, findStoredRuns(written, job));
  const entry = study.runs[run - 1];
  // A study's material is also just the name of what was cut, so a recording comes before it.
  const isStated =
    flags.set ?? flags.material ?? study.coefficients ?? LAW_KEYS.find((key) => study[key] ?? flags[key]);
  const isRecorded = entry?.file !== undefined || entry?.id !== undefined;
  const chosen = isStated || (entry?.program && !isRecorded) ? sourceOf(study, flags, job) : undefined;
  const source = chosen && "set" in chosen ? { ...chosen, factors: entry?.factors } : chosen;
  const modes = flags.tool === undefined ? study.toolTip : modesOfTip(tipNamed(job.reader(), flags.tool));
  const result = cutPart(study, run - 1, { source, tips: modes && [{ tool: study.tool, modes }] }, job);
  if (output !== undefined) writeWhole({ output, projectPath, isFolder: true }, (folder) => writeFiles(result, folder));
  if (report) writeWhole({ output: report, projectPath }, (draft) => writeFileSync(draft, partReportHtml(result)));
  return result;
}

/** The result with an object for each step. */
export function printedPart({ path, ...rest }: PartResult): PrintedPart {
  const fed = [...path.line.keys()].filter((step) => !(path.marks[step] & bitOf("rapid")));
  return { ...rest, path: fed.map((step) => stepOf(path, step)) };
}
