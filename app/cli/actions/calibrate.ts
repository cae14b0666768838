import { writeFileSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../../../calibration/input-error.js";
import { findBuiltInMaterial } from "../../../calibration/oblique/material.js";
import { printResult, printWarnings, runJob } from "../output.js";
import type { StudyResult } from "../../contract/studies.js";
import { writeWhole } from "../../runtime/output-path.js";
import { materialNamed } from "../../runtime/materials.js";
import { reportHtml } from "../../report/report.js";
import { fitStudy, measureStudy } from "../../studies/calibrate-study.js";
import { recomputeSet, saveSet } from "../../studies/library.js";
import { readStudyFile } from "../../formats/study/study-file.js";
import { type CalibrateOptions, withFlags } from "./study-flags.js";
import { summarise } from "./calibration-summary.js";
import type { Job } from "../../runtime/job.js";

export interface OutputFlags {
  project: string;
  json?: boolean;
  report?: string;
}

export type CalibrateFlags = CalibrateOptions & OutputFlags;

/** The extension also keeps a slip of the hand from replacing the study or a recording. */
function checkReportName(report: string | undefined): void {
  if (report === undefined || /^\.html?$/i.test(extname(report))) return;
  throw new InputError(
    `--report ${report}: the report is HTML, so end its name in .html. For a PDF, print it from a browser.`,
  );
}

function writeReport(result: StudyResult, { report, project }: OutputFlags): void {
  if (report) writeWhole({ output: report, projectPath: project }, (draft) => writeFileSync(draft, reportHtml(result)));
}

function print(result: StudyResult, json: boolean | undefined): void {
  printResult(json, result, () => summarise(result));
  printWarnings([...result.warnings, ...(result.oblique?.warnings ?? [])]);
}

/** All that `millforce calibrate` does but the printing. */
export function calibrateStudyFile(path: string, flags: CalibrateFlags, job: Job): StudyResult {
  const { oblique, save, replace } = flags;
  checkReportName(flags.report);
  const name = save?.trim();
  if (name === "") throw new InputError("--save needs a name for the coefficient set.");
  const study = withFlags(readStudyFile(path), flags);
  const cuttingData =
    oblique === undefined ? undefined : (findBuiltInMaterial(oblique) ?? materialNamed(job.reader(), oblique));
  const measured = measureStudy(study, job);
  const { material } = measured.study;
  if (name && !material) throw new InputError("A set is saved under its material. Name it with --material.");
  const fitted = fitStudy(measured, cuttingData);
  writeReport(fitted, flags);
  if (name && material) saveSet(job.writer(), { name, material, replace }, measured, fitted);
  return fitted;
}

export async function calibrateCommand(path: string, flags: CalibrateFlags): Promise<void> {
  print(await runJob(flags.project, (job) => calibrateStudyFile(path, flags, job)), flags.json);
  if (flags.save) process.stderr.write(`Saved "${flags.save.trim()}" in ${flags.project}.\n`);
}

export async function recomputeCommand(name: string, flags: OutputFlags): Promise<void> {
  checkReportName(flags.report);
  const result = await runJob(flags.project, (job) => recomputeSet(name, job));
  writeReport(result, flags);
  print(result, flags.json);
}
