// A study's tidy table, for `millforce runs`. It is apart, so that a plain list of runs loads no fit.
import { projectStudySchema, type ProjectStudy } from "../../calibration/study.js";
import type { Warning } from "../../calibration/warnings.js";
import { readStudyFile } from "../formats/study/study-file.js";
import { tableCsv, tableText } from "../presentation/calibration-tables.js";
import { type TidyRows, tidyRows, tidyTable } from "../presentation/tidy-table.js";
import type { Job } from "../runtime/job.js";
import { fitStudy, measureStudy, progressOf } from "../studies/calibrate-study.js";
import { WORKING_STUDY } from "../studies/study-feature.js";

/** As the window has it: its ticked runs in the order of recording. Where it has none, all finished runs. */
function workingStudy(job: Job): ProjectStudy {
  const kept = projectStudySchema.safeParse(job.reader().document(...WORKING_STUDY)).data;
  const stored = job.reader().runs();
  const ticked = (kept?.runs ?? []).filter(
    ({ id, role }) => role !== "excluded" && (id === undefined || stored.some((run) => run.id === id)),
  );
  const all = stored
    .filter(({ status, conditions }) => status === "complete" && conditions.cut?.feed)
    .map(({ id }) => ({ id }));
  return {
    ...kept,
    runs: ticked.length > 0 ? ticked.sort((a, b) => (a.id ?? Infinity) - (b.id ?? Infinity) || 0) : all,
  };
}

export function tidyStudy(
  path: string | undefined,
  by: TidyRows,
  job: Job,
): { table: string[][]; rows: object[]; csv: string; warnings: Warning[] } {
  const study = path === undefined ? workingStudy(job) : readStudyFile(path);
  const result = fitStudy(measureStudy(study, job), undefined, progressOf(job));
  const table = tidyTable(result, by);
  return { table: tableText(table), rows: tidyRows(result, by), csv: tableCsv(table), warnings: result.warnings };
}
