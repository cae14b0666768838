// What `millforce calibrate` and the library's `calibrateFile` share.
import { writeFileSync } from "node:fs";
import { z } from "zod";
import { InputError } from "../../calibration/input-error.js";
import { findBuiltInMaterial } from "../../calibration/oblique/material.js";
import { parseInput } from "../../calibration/parse-input.js";
import { type Mode, type ProjectStudy, type Ringing, studyFileSchema } from "../../calibration/study.js";
import type { Responses, StudyResult } from "../contract/studies.js";
import type { Channel } from "../formats/response/dynamometer-table.js";
import { readStudyFile } from "../formats/study/study-file.js";
import { campaignPlot, usualCharts } from "../presentation/campaign-plot.js";
import { plotToSvg } from "../presentation/plot-svg.js";
import { parseDecimal } from "../presentation/numbers.js";
import { reportHtml } from "../report/report.js";
import type { Job } from "../runtime/job.js";
import { materialNamed } from "../runtime/materials.js";
import { writeWhole } from "../runtime/output-path.js";
import { responseOfRig } from "../runtime/saved-dynamics.js";
import { fitStudy, progressOf, measureStudy } from "../studies/calibrate-study.js";
import { saveSet } from "../studies/library.js";
import { readResponseFile } from "../formats/response/dynamometer-file.js";
import { type CalibrateOptions, calibrateOptionsSchema } from "./calibrate-options.js";
import { checkReportName } from "./flags.js";

export type CalibrateFlags = CalibrateOptions & { project: string };

/** "y=rest" as its channel and the rest. */
function splitChannel(text: string): [channel: Channel | undefined, rest: string] {
  return /^[xyz]=/.test(text) ? [text[0] as Channel, text.slice(2)] : [undefined, text];
}

function parseMode(text: string): [channel: string, mode: Mode][] {
  const [channel, rest] = splitChannel(text);
  const [, hertz = "", ratio = "", percent] = /^(.*):(.*?)(%)?$/.exec(rest) ?? [];
  const mode = { frequency: parseDecimal(hertz), damping: parseDecimal(ratio) / (percent ? 100 : 1) };
  if (mode.frequency > 0 && mode.damping > 0 && mode.damping < 1)
    return (channel ? [channel] : ["x", "y"]).map((axis) => [axis, mode]);
  throw new InputError(
    `--mode ${text}: give the frequency in Hz and a damping ratio below 1, as in 900:0.05 or y=900:5%.`,
  );
}

function ringingOf(
  { ringing, mode, response, responseOf }: CalibrateOptions,
  own: Ringing | undefined,
  job: Job,
): Ringing | undefined {
  if (responseOf) return { source: "response", response: responseOfRig(job.reader(), responseOf).response };
  if (mode) return { source: "modes", modes: Object.fromEntries(mode.flatMap(parseMode)) };
  if (response) {
    const responses = response.map(splitChannel).map(([channel, path]) => readResponseFile({ path, channel }));
    return { source: "response", response: Object.assign({}, ...responses) as Responses };
  }
  return ringing === "fitted" ? { source: "fitted" } : ringing === "none" ? undefined : own;
}

export function withFlags(study: ProjectStudy, flags: CalibrateOptions, job: Job): ProjectStudy {
  const { fit, conventions } = study;
  const { check = [], exclude = [] } = flags;
  const stray = [...check, ...exclude].find((number) => number > study.runs.length);
  if (stray) throw new InputError(`There is no run ${stray}: the study has ${study.runs.length}, counted from 1.`);
  const changed: ProjectStudy = {
    ...study,
    axes: flags.axes ?? study.axes,
    frame: flags.frame ?? study.frame,
    mounting: flags.mounting ?? study.mounting,
    material: flags.material ?? study.material,
    fit: {
      ...fit,
      groupBy: flags.groupBy ?? fit?.groupBy,
      varyWith: flags.varyWith ?? fit?.varyWith,
      method: flags.method ?? fit?.method,
      runout: flags.runout ?? fit?.runout,
      bending: flags.bending ?? fit?.bending,
      ringing: ringingOf(flags, fit?.ringing, job),
    },
    conventions: {
      edgeLength: flags.edgeLength ?? conventions?.edgeLength,
      axialSign: flags.axialSign ?? conventions?.axialSign,
    },
    runs: study.runs.map((run, i) => ({
      ...run,
      role: exclude.includes(i + 1) ? "excluded" : check.includes(i + 1) ? "check" : run.role,
    })),
  };
  return parseInput(studyFileSchema, changed, "A flag");
}

export function writeReport(result: StudyResult, { report, project }: CalibrateFlags): void {
  if (report) writeWhole({ output: report, projectPath: project }, (draft) => writeFileSync(draft, reportHtml(result)));
}

function writeFigure(result: StudyResult, { figure, chart, project }: CalibrateFlags): void {
  if (!figure) return;
  const [choice] = chart ? [{ y: chart[0], x: chart[1], colour: chart.at(2) }] : usualCharts(result);
  if (!choice)
    throw new InputError("These runs differ in feed alone. Say what to draw with --chart, as in power,feed.");
  const plot = campaignPlot(result, choice);
  if (plot.series.length === 0)
    throw new InputError(
      `${choice.y} has not been fitted for each ${choice.x}. Add --group-by or --vary-with for that.`,
    );
  writeWhole({ output: figure, projectPath: project }, (draft) => writeFileSync(draft, plotToSvg(plot)));
}

/** All that `millforce calibrate` does but the printing. */
export function calibrateStudyFile(path: string, flags: CalibrateFlags, job: Job): StudyResult {
  const { oblique, save, replace } = flags;
  checkReportName(flags.report);
  const { figure, chart } = flags;
  parseInput(z.object(calibrateOptionsSchema.shape).pick({ figure: true, chart: true }), { figure, chart }, "A flag");
  if (chart && !figure) throw new InputError("--chart says what a figure shows. Name its file with --figure.");
  const name = save?.trim();
  if (name === "") throw new InputError("--save needs a name for the coefficient set.");
  const study = withFlags(readStudyFile(path), flags, job);
  const cuttingData =
    oblique === undefined ? undefined : (findBuiltInMaterial(oblique) ?? materialNamed(job.reader(), oblique));
  const measured = measureStudy(study, job);
  const { material } = measured.study;
  if (name && !material) throw new InputError("A set is saved under its material. Name it with --material.");
  const fitted = fitStudy(measured, cuttingData, progressOf(job));
  writeFigure(fitted, flags);
  writeReport(fitted, flags);
  if (name && material) saveSet(job.writer(), { name, material, replace }, measured, fitted);
  return fitted;
}
