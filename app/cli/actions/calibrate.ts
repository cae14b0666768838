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
import { type StudyFlags, withFlags } from "./study-flags.js";
import { summarise } from "./calibration-summary.js";

export interface OutputFlags {
  project: string;
  json?: boolean;
  report?: string;
}

export interface CalibrateFlags extends StudyFlags, OutputFlags {
  oblique?: string;
  save?: string;
  replace?: boolean;
}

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

export async function calibrateCommand(path: string, flags: CalibrateFlags): Promise<void> {
  const { project, oblique, save, replace } = flags;
  checkReportName(flags.report);
  const name = save?.trim();
  if (name === "") throw new InputError("--save needs a name for the coefficient set.");
  const result = await runJob(project, (job) => {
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
  });
  print(result, flags.json);
  if (name) process.stderr.write(`Saved "${name}" in ${project}.\n`);
}

export async function recomputeCommand(name: string, flags: OutputFlags): Promise<void> {
  checkReportName(flags.report);
  const result = await runJob(flags.project, (job) => recomputeSet(name, job));
  writeReport(result, flags);
  print(result, flags.json);
}
