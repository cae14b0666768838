import { existsSync, writeFileSync } from "node:fs";
import { type Command, InvalidArgumentError } from "commander";
import { spindleSchema } from "../../../calibration/dynamics/lobes/best-speeds.js";
import { LOBE_METHODS, type LobeMethod } from "../../../calibration/dynamics/lobes/boundary.js";
import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { SPEED_LIMITS, speedsBetween, speedsSchema, usualSpeeds } from "../../../calibration/prediction/stability.js";
import { cutWithin, overlaid } from "../../../calibration/model/tool-and-cut.js";
import { lobeStudySchema } from "../../../calibration/study.js";
import { significant } from "../../../calibration/numbers.js";
import { type Lobes, modesOfTip } from "../../contract/dynamics.js";
import { lobesFrom } from "../../dynamics/lobe-jobs.js";
import { readStudyAs } from "../../formats/study/study-file.js";
import { tableText } from "../../presentation/calibration-tables.js";
import { adviceNote, bestSpeedTable, limitTable } from "../../presentation/lobe-views.js";
import { parseDecimal } from "../../presentation/numbers.js";
import { lobeReportHtml } from "../../report/dynamics.js";
import type { Job } from "../../runtime/job.js";
import { writeWhole } from "../../runtime/output-path.js";
import { tipNamed } from "../../runtime/saved-dynamics.js";
import { checkReportName, choice, positiveFlag, projectOption } from "../flags.js";
import { addSourceOptions, type SourceFlags, sourceOf } from "../force-source.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";

interface LobeFlags extends SourceFlags {
  rpm?: number[];
  method: LobeMethod;
  band: boolean;
  maxRpm?: number;
  power?: number;
  torque?: number;
  report?: string;
}

/** A longer list is a chart, and is printed only as JSON. */
const PRINTED_SPEEDS = 60;

function speedsFlag(text: string): number[] {
  const checked = (speeds: number[]): number[] => {
    const [fault] = speedsSchema.safeParse(speeds).error?.issues ?? [];
    if (fault) throw new InvalidArgumentError(`Speeds ${fault.message}.`);
    return speeds;
  };
  const speeds = text.split(",").flatMap((part) => {
    const [from, to = from, step, ...more] = part.split(":").map(parseDecimal);
    if (!(from > 0 && to >= from) || (step !== undefined && !(step > 0)) || more.length > 0) {
      throw new InvalidArgumentError(
        "Give speeds above 0 as 8000,12000, or a rising range as 5000:25000 or 5000:25000:100.",
      );
    }
    checked([from, to]);
    if (to === from) return from;
    if (step === undefined) return speedsBetween(from, to);
    const length = Math.min(Math.floor((to - from) / step + 1e-9) + 1, SPEED_LIMITS.count + 1);
    return checked(Array.from({ length }, (_, i) => from + i * step));
  });
  return checked(speeds);
}

function summarise(lobes: Lobes): string {
  const { limits, best, cuts } = lobes;
  const least = limits.reduce((lowest, limit) => (limit.depth < lowest.depth ? limit : lowest));
  const found = (verdict: boolean | null): number => cuts.filter(({ chatters }) => chatters === verdict).length;
  return [
    limits.length <= PRINTED_SPEEDS
      ? formatTable(tableText(limitTable(limits)))
      : `From ${limits[0].rpm} to ${limits[limits.length - 1].rpm} rpm, every cut under ${significant(least.depth, 3)} mm deep is stable. --report draws the chart.`,
    best.length > 0 &&
      limits.length > 1 &&
      `${formatTable(tableText(bestSpeedTable(lobes)))}\n${adviceNote(lobes)} The feed is ${lobes.feed} mm per tooth.`,
    cuts.length > 0 &&
      `Such cuts in the project: ${found(false)} stable, ${found(true)} chattering, ${found(null)} unclear.`,
    lobes.ignored.join(" "),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function lobes(path: string, flags: LobeFlags, job: Job): Lobes {
  const { project, method, band, maxRpm, power, torque, report } = flags;
  checkReportName(report);
  const study = readStudyAs(lobeStudySchema, path);
  const tip = flags.tool === undefined ? undefined : tipNamed(job.reader(), flags.tool);
  const toolTip = tip ? modesOfTip(tip) : study.toolTip;
  if (!toolTip) {
    throw new InputError(
      'The study has no "toolTip". Give it the modes that `millforce tap` finds, as {"x": [...], "y": [...]}, or name saved ones with --tool.',
    );
  }
  const coefficients = study.coefficients && { Kac: 0, Kte: 0, Kre: 0, Kae: 0, ...study.coefficients };
  const source = { ...sourceOf({ ...study, coefficients }, flags, job), factors: study.runs?.[0]?.factors };
  const given = Object.entries({ maxRpm, power, torque }).filter(([, value]) => value !== undefined);
  const spindle = parseInput(spindleSchema, { ...study.spindle, ...Object.fromEntries(given) }, "The spindle");
  // What the runs share comes first; the first run fills in the rest.
  const plan = { tool: study.tool, cut: overlaid(cutWithin(study.runs?.[0] ?? {}), study.cut), toolTip, spindle };
  const speeds = flags.rpm ?? speedsBetween(...usualSpeeds(plan));
  const work = { ...plan, speeds, method, band, tip, material: study.material, withCuts: existsSync(project) };
  const result = lobesFrom(source, work, job);
  if (report)
    writeWhole({ output: report, projectPath: project }, (draft) =>
      writeFileSync(draft, lobeReportHtml(result, source, work)),
    );
  return result;
}

export function lobesCommand(command: Command): void {
  command
    .argument("<study>", "a .json file with tool, cut, coefficients or material, and toolTip; it needs no runs")
    .option(
      "--rpm <speeds>",
      "A,B,… or FROM:TO or FROM:TO:STEP, up to 20,000 of them (default: the widest lobes)",
      speedsFlag,
    )
    .addOption(
      choice("--method <method>", "zero order is quicker, but misses flip lobes", LOBE_METHODS).default("exact"),
    )
    .option("--no-band", "skip the 95 % band, which takes most of the time");
  addSourceOptions(command)
    .option("--max-rpm <rpm>", "the spindle's highest speed", positiveFlag)
    .option("--power <kw>", "the spindle's power", positiveFlag)
    .option("--torque <nm>", "the spindle's torque", positiveFlag)
    .option("--report <file>", "write the chart and its report as .html")
    .addOption(projectOption())
    .action(async (path: string, flags: LobeFlags) => {
      const result = await runJob(flags.project, (job) => lobes(path, flags, job));
      printResult(flags.json, result, () => summarise(result));
      printWarnings(result.warnings);
    });
}
