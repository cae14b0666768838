import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import { suggestAmplifierRange } from "../../../calibration/oblique/amplifier-range.js";
import { coefficientsAlongEdge, obliqueWarnings } from "../../../calibration/oblique/edge.js";
import {
  lawOfSource,
  narrowed,
  type Prediction,
  predictPlannedCut,
} from "../../../calibration/prediction/planned-cut.js";
import { stabilityOfCut } from "../../../calibration/prediction/stability.js";
import { hasWallError, type Wall, wallErrors } from "../../../calibration/prediction/wall-error.js";
import { cutOfRun, nameOfRun } from "../../../calibration/study.js";
import { type Warning, warningAbout } from "../../../calibration/warnings.js";
import { modesOfTip } from "../../contract/dynamics.js";
import { tableText } from "../../presentation/calibration-tables.js";
import { toolPhrase } from "../../presentation/conditions-text.js";
import { tableToCsv } from "../../presentation/csv-table.js";
import { formatFixed, formatNumber } from "../../presentation/numbers.js";
import { edgeTable } from "../../presentation/oblique-tables.js";
import { plotToSvg } from "../../presentation/plot-svg.js";
import { AXIS_LABELS } from "../../presentation/plot.js";
import { describeWalls, forcePlot, loopPlot, torquePlot, wallPlot } from "../../presentation/prediction-plots.js";
import { materialOfProject } from "../../runtime/materials.js";
import { writeWhole } from "../../runtime/output-path.js";
import { tipNamed, tipWarnings } from "../../runtime/saved-dynamics.js";
import { loadStudy } from "../../studies/complete-study.js";
import { projectOption } from "../flags.js";
import { addSourceOptions, type SourceFlags, sourceOf } from "../force-source.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";

export interface PredictFlags extends SourceFlags {
  output?: string;
}

/** What every run raises is said once; the rest name their run. */
function gatherWarnings(runs: { name: string; warnings: Warning[] }[]): Warning[] {
  const isShared = ({ message }: Warning): boolean =>
    runs.every(({ warnings }) => warnings.some((other) => other.message === message));
  const own = runs.flatMap(({ name, warnings }, run) =>
    warnings.filter((each) => !isShared(each)).map((each) => ({ ...warningAbout(name, each), run })),
  );
  return [...runs[0].warnings.filter(isShared), ...own];
}

function writeRun(folder: string, number: number, prediction: Prediction & { walls?: Wall[] }): void {
  const { forces, torque } = prediction.revolution;
  const header = ["Angle [°]", ...AXIS_LABELS.map((label) => `${label} [N]`), "Torque [N·m]"];
  const rows = Array.from(torque, (value, i) => [(360 * i) / torque.length, ...forces.map((axis) => axis?.[i]), value]);
  const files = {
    ".csv": tableToCsv(header, rows),
    "-forces.svg": plotToSvg(forcePlot(prediction)),
    "-loop.svg": plotToSvg(loopPlot(prediction)),
    "-torque.svg": plotToSvg(torquePlot(prediction)),
    ...(prediction.walls?.length && { "-wall.svg": plotToSvg(wallPlot(prediction.walls)) }),
  };
  for (const [ending, text] of Object.entries(files)) writeFileSync(join(folder, `run-${number}${ending}`), text);
}

function summarise(runs: (Prediction & { name: string; walls?: Wall[] })[], range: number[]): string {
  const forces = (kind: string): string[] => AXIS_LABELS.map((label) => `${kind} ${label} [N]`);
  const rows = runs.map(({ name, mean, peak, torque, power, outOfRange }) => [
    outOfRange.length > 0 ? `${name} (out of range)` : name,
    ...[...mean, ...peak].map((force) => formatFixed(force, 1)),
    formatNumber(torque),
    formatNumber(power),
  ]);
  const table = formatTable([["Run", ...forces("Mean"), ...forces("Peak"), "Torque [N·m]", "Power [W]"], ...rows]);
  const walls = runs.map(({ name, walls }) => (walls?.length ? `${name}: ${describeWalls(walls)}\n` : "")).join("");
  return `${table}\n\n${walls}Suggested amplifier range: ±${range[0]} N in x and y, ±${range[2]} N in z.`;
}

async function predict(path: string, flags: PredictFlags): Promise<void> {
  const { study, source, tip } = await runJob(flags.project, (job) => {
    const loaded = loadStudy(path, job);
    const tip = flags.tool === undefined ? undefined : tipNamed(job.reader(), flags.tool);
    return { study: loaded, source: sourceOf(loaded, flags, job), tip };
  });
  const toolTip = tip ? modesOfTip(tip) : study.toolTip;
  const runs = study.runs.map(({ factors }, index) => {
    const [cut, own] = [cutOfRun(study, index), { ...source, factors }];
    const run = { name: nameOfRun(study, index), cut, ...predictPlannedCut(own, study.tool, cut, toolPhrase) };
    if (!toolTip) return run;
    const { warnings, ...stability } = stabilityOfCut(own, study.tool, cut, toolTip);
    // Chatter leaves its own marks, which no steady bending tells.
    const law = lawOfSource(source, study.tool);
    const walls =
      stability.stable && hasWallError(cut, toolTip) ? wallErrors(study.tool, cut, law, toolTip) : undefined;
    return { ...run, stability, walls, warnings: [...warnings, ...tipWarnings(tip, study.tool), ...run.warnings] };
  });
  const law = lawOfSource(narrowed({ ...source, factors: study.runs[0].factors }, runs[0].cut), study.tool);
  const { range } = suggestAmplifierRange(
    study.tool,
    runs.map(({ cut }) => cut),
    law,
  );
  if (flags.output !== undefined) {
    writeWhole({ output: flags.output, projectPath: flags.project, isFolder: true }, (folder) => {
      mkdirSync(folder);
      runs.forEach((run, index) => writeRun(folder, index + 1, run));
    });
  }
  const warnings = gatherWarnings(runs);
  const conventions = { edgeLength: "projected", axialSign: "standard", ...law.conventions };
  printResult(flags.json, { runs, conventions, amplifierRange: range, warnings }, () => summarise(runs, range));
  printWarnings(warnings);
}

const PRINTED_ELEMENTS = 10;

export async function printEdge(path: string, flags: PredictFlags): Promise<void> {
  const runs = await runJob(flags.project, (job) => {
    const study = loadStudy(path, job);
    const name = flags.material ?? study.material;
    if (name === undefined) throw new InputError('The study has no "material". Give it one, or add --material.');
    const material = materialOfProject(name, flags.project, job);
    return study.runs.map((_, index) => ({
      name: nameOfRun(study, index),
      edge: coefficientsAlongEdge(material, study.tool, cutOfRun(study, index)),
      warnings: obliqueWarnings(material, study.tool, cutOfRun(study, index)),
    }));
  });
  const describe = ({ name, edge }: (typeof runs)[number]): string => {
    const every = Math.ceil(edge.length / PRINTED_ELEMENTS);
    const printed = edge.filter((_, i) => i % every === 0 || i === edge.length - 1);
    return `${name}\n${formatTable(tableText(edgeTable(printed)))}`;
  };
  const warnings = gatherWarnings(runs);
  printResult(flags.json, { runs, warnings }, () => runs.map(describe).join("\n\n"));
  printWarnings(warnings);
}

export function predictCommand(command: Command): void {
  addSourceOptions(command.argument("<study>", "the study's .json file; its runs need no data"))
    .option("--output <folder>", "a new folder for each run's revolution as CSV, and its plots as SVG")
    .addOption(projectOption())
    .action(predict);
}
