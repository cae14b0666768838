import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import { linearLaw } from "../../../calibration/model/force-law.js";
import { LAW_KEYS, type LawKey, LAWS } from "../../../calibration/model/laws/index.js";
import { suggestAmplifierRange } from "../../../calibration/oblique/amplifier-range.js";
import { coefficientsAlongEdge, obliqueWarnings } from "../../../calibration/oblique/edge.js";
import {
  type ForceSource,
  lawOfSource,
  type Prediction,
  predictPlannedCut,
} from "../../../calibration/prediction/planned-cut.js";
import { cutOfRun, nameOfRun, type Study } from "../../../calibration/study.js";
import type { Warning } from "../../../calibration/warnings.js";
import { tableText } from "../../presentation/calibration-tables.js";
import { describeTool } from "../../presentation/conditions-text.js";
import { tableToCsv } from "../../presentation/csv-table.js";
import { formatFixed, formatNumber } from "../../presentation/numbers.js";
import { edgeTable } from "../../presentation/oblique-tables.js";
import { plotToSvg } from "../../presentation/plot-svg.js";
import { AXIS_LABELS } from "../../presentation/plot.js";
import { forcePlot, loopPlot, torquePlot } from "../../presentation/prediction-plots.js";
import type { Job } from "../../runtime/job.js";
import { materialOfProject } from "../../runtime/materials.js";
import { writeWhole } from "../../runtime/output-path.js";
import { loadStudy } from "../../studies/complete-study.js";
import { setNamed } from "../../studies/library.js";
import { type ProjectFlags, projectOption } from "../flags.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";

export interface PredictFlags extends ProjectFlags, Partial<Record<LawKey, boolean>> {
  material?: string;
  set?: string;
  output?: string;
}

/** The flags come first, then the study's coefficients, and last its material. */
function sourceOf(study: Study, flags: PredictFlags, job: Job): ForceSource {
  const { project, material, set } = flags;
  const lawKey = LAW_KEYS.find((key) => flags[key]);
  if (set !== undefined) return { set: setNamed(job.reader(), set), lawKey };
  if (lawKey)
    throw new InputError(`--${lawKey} chooses a saved set's ${LAWS[lawKey].name} law. Name the set with --set.`);
  if (material === undefined) {
    if (study.coefficients) return { law: linearLaw(study.coefficients, study.conventions) };
    for (const key of LAW_KEYS) if (study[key]) return { law: LAWS[key].law(study[key], study.conventions) };
  }
  const name = material ?? study.material;
  if (name !== undefined) return { material: materialOfProject(name, project, job) };
  throw new InputError(
    'The study has nothing to predict from. Give it "coefficients" or a "material" (Ti6Al4V, 1045 or a saved one), ' +
      "or name a saved coefficient set with --set.",
  );
}

/** What every run raises is said once; the rest name their run. */
function gatherWarnings(runs: { name: string; warnings: Warning[] }[]): Warning[] {
  const isShared = ({ message }: Warning): boolean =>
    runs.every(({ warnings }) => warnings.some((other) => other.message === message));
  const own = runs.flatMap(({ name, warnings }, run) =>
    warnings.filter((each) => !isShared(each)).map((each) => ({ ...each, message: `${name}: ${each.message}`, run })),
  );
  return [...runs[0].warnings.filter(isShared), ...own];
}

function writeRun(folder: string, number: number, prediction: Prediction): void {
  const { forces, torque } = prediction.revolution;
  const header = ["Angle [°]", ...AXIS_LABELS.map((label) => `${label} [N]`), "Torque [N·m]"];
  const rows = Array.from(torque, (value, i) => [(360 * i) / torque.length, ...forces.map((axis) => axis?.[i]), value]);
  const files = {
    ".csv": tableToCsv(header, rows),
    "-forces.svg": plotToSvg(forcePlot(prediction)),
    "-loop.svg": plotToSvg(loopPlot(prediction)),
    "-torque.svg": plotToSvg(torquePlot(prediction)),
  };
  for (const [ending, text] of Object.entries(files)) writeFileSync(join(folder, `run-${number}${ending}`), text);
}

function summarise(runs: (Prediction & { name: string })[], range: number[]): string {
  const forces = (kind: string): string[] => AXIS_LABELS.map((label) => `${kind} ${label} [N]`);
  const rows = runs.map(({ name, mean, peak, torque, power, outOfRange }) => [
    outOfRange.length > 0 ? `${name} (out of range)` : name,
    ...[...mean, ...peak].map((force) => formatFixed(force, 1)),
    formatNumber(torque),
    formatNumber(power),
  ]);
  const table = formatTable([["Run", ...forces("Mean"), ...forces("Peak"), "Torque [N·m]", "Power [W]"], ...rows]);
  return `${table}\n\nSuggested amplifier range: ±${range[0]} N in x and y, ±${range[2]} N in z.`;
}

async function predict(path: string, flags: PredictFlags): Promise<void> {
  const { study, source } = await runJob(flags.project, (job) => {
    const loaded = loadStudy(path, job);
    return { study: loaded, source: sourceOf(loaded, flags, job) };
  });
  const runs = study.runs.map((_, index) => {
    const cut = cutOfRun(study, index);
    return { name: nameOfRun(study, index), cut, ...predictPlannedCut(source, study.tool, cut, describeTool) };
  });
  const law = lawOfSource(source, study.tool);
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

export const materialOption = (): Option =>
  new Option("--material <name>", "Ti6Al4V, 1045 or a saved material, whatever the study says");

export function predictCommand(command: Command): void {
  command
    .argument("<study>", "the study's .json file; its runs need no data")
    .addOption(materialOption().conflicts("set"))
    .option("--set <name>", "a saved coefficient set, whatever the study says");
  for (const key of LAW_KEYS) {
    const others = LAW_KEYS.filter((other) => other !== key);
    command.addOption(new Option(`--${key}`, `use that set's ${LAWS[key].name} law`).conflicts(others));
  }
  command
    .option("--output <folder>", "a new folder for each run's revolution as CSV, and its plots as SVG")
    .addOption(projectOption())
    .action(predict);
}
