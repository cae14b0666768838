import { writeFileSync } from "node:fs";
import { extname, resolve } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { tapOptionsSchema } from "../../../calibration/dynamics/taps/tap-test.js";
import { mainMode } from "../../../calibration/dynamics/tool-tip.js";
import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";
import type { TapReading, TapResult } from "../../contract/dynamics.js";
import { analyse, saveTest } from "../../dynamics/tap-jobs.js";
import { responseToCsv } from "../../formats/response/dynamometer-table.js";
import { tableText } from "../../presentation/calibration-tables.js";
import { describeResponse } from "../../presentation/calibration-text.js";
import { tableToCsv } from "../../presentation/csv-table.js";
import { formatNumber } from "../../presentation/numbers.js";
import { describeDelay, describeDynamometerDelay, hitTable, modeTable } from "../../presentation/tap-views.js";
import { tapReportHtml } from "../../report/dynamics.js";
import type { Job } from "../../runtime/job.js";
import { writeWhole } from "../../runtime/output-path.js";
import { RESPONSE_KIND, responseDocument } from "../../runtime/saved-dynamics.js";
import {
  checkReportName,
  choice,
  countFlag,
  numberFlag,
  positiveFlag,
  type ProjectFlags,
  projectOption,
} from "../flags.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";

interface TapFlags extends ProjectFlags, Omit<TapReading, "axis"> {
  run?: string[];
  axis?: "x" | "y" | "both";
  band?: number[];
  flip?: boolean;
  sensorMass?: number;
  leaveOut?: number[];
  add?: number[];
  drop?: number[];
  save?: string;
  output?: string;
  report?: string;
}
type Done = Exclude<TapResult, { of: "nothing" }>;

const listOf = (each: (text: string) => number) => (text: string) => text.split(",").map(each);

function bandFlag(text: string): number[] {
  const band = text.split(/[,:]/).map(numberFlag);
  if (band.length === 2 && band[0] >= 0 && band[1] > band[0]) return band;
  throw new InvalidArgumentError("Give two frequencies in Hz, the lower first, as in 500,3200.");
}

function summarise(result: Done): string {
  const hits =
    result.hits.length > 0
      ? `${formatTable(tableText(hitTable(result.hits, result.of === "dynamometer" ? result.along : undefined)))}\n\n`
      : "";
  if (result.of === "dynamometer")
    return `${hits}The dynamometer has a ${describeResponse(result.response)}.\n${describeDynamometerDelay(result)}`.trimEnd();
  const fitted = `Fitted from ${result.band.map(Math.round).join(" to ")} Hz, with a misfit of ${formatNumber(100 * result.misfit, 2)} %.`;
  const main = mainMode(result.modes);
  const first = main ? ` The main mode, which chatters first, is at ${formatNumber(main.frequency)} Hz.` : "";
  return `${hits}${formatTable(tableText(modeTable(result.modes)))}\n\n${fitted}${first}\n${describeDelay(result.delay)}`;
}

function csvOf(result: Done): string {
  if (result.of === "dynamometer") return responseToCsv(result.response);
  const { frequencies, real, imaginary, coherence } = result.response;
  const header = ["Frequency [Hz]", "Real [µm/N]", "Imaginary [µm/N]", ...(coherence ? ["Coherence"] : [])];
  return tableToCsv(
    header,
    frequencies.map((hertz, k) => [hertz, real[k], imaginary[k], ...(coherence ? [coherence[k]] : [])]),
  );
}

function tap(files: string[], flags: TapFlags, job: Job): Done {
  const {
    project,
    run = [],
    of,
    columns,
    rate,
    unit,
    hammerScale,
    responseScale,
    axis,
    band,
    flip,
    sensorMass,
    leaveOut,
    add,
    drop,
    output,
    report,
  } = flags;
  const name = flags.save?.trim();
  checkReportName(report);
  if (name === "") throw new InputError("--save needs the name of a tool or of a rig.");
  if (output !== undefined && extname(output).toLowerCase() !== ".csv")
    throw new InputError(`--output ${output}: end its name in .csv.`);
  const result = analyse(
    {
      files,
      runs: run.map((each) => job.reader().runNamed(each).id),
      reading: { of, columns, rate, unit, hammerScale, responseScale, axis: axis === "both" ? undefined : axis },
      options: parseInput(tapOptionsSchema, { band, flip, sensorMass, leaveOut, add, drop }, "A flag"),
    },
    job,
  );
  const write = (path: string, text: string): void => {
    if (files.some((file) => resolve(file) === resolve(path)))
      throw new InputError(`${path} is one of the test's own files. Choose another name.`);
    writeWhole({ output: path, projectPath: project }, (draft) => writeFileSync(draft, text));
  };
  // The report shows refused hits too, which helps most when none is left.
  if (report) write(report, tapReportHtml(result));
  if (result.of === "nothing") throw new InputError(result.fault);
  if (output) write(output, csvOf(result));
  if (name && result.of === "dynamometer")
    job
      .writer()
      .saveDocument(
        RESPONSE_KIND,
        name,
        responseDocument({ name, response: result.response, simulated: result.simulated }),
      );
  else if (name) {
    if (!axis)
      throw new InputError("Say which way the tool was tapped: --axis x along the feed, y across it, or both.");
    saveTest(name, axis === "both" ? ["x", "y"] : [axis], result, job);
  }
  return result;
}

export function tapCommand(command: Command): void {
  command
    .argument("[file...]", "hits, or a finished response, as text, UFF, WAV or any format that import reads")
    .option("--run <name>", "a recorded run that holds hits; may be repeated", (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .addOption(choice("--of <what>", "what was tapped (default: told by the channels)", ["tool", "dynamometer"]))
    .option("--band <from,to>", "the frequencies to fit, Hz (default: where the hammer drove it well)", bandFlag)
    .option("--leave-out <numbers>", "hits to leave out, counted from 1", listOf(countFlag))
    .option("--add <hz>", "add a mode near each of these frequencies", listOf(positiveFlag))
    .option("--drop <hz>", "drop the mode near each of these", listOf(positiveFlag))
    .option("--flip", "the sensor points against the blow")
    .option("--sensor-mass <grams>", "take the sensor's mass out", positiveFlag)
    .option("--save <name>", "save the modes under this tool, or the dynamometer's response with this rig")
    .addOption(choice("--axis <axis>", "the way the tool was tapped: x is along the feed", ["x", "y", "both"]))
    .option("--output <file>", "write the response as .csv")
    .option("--report <file>", "write a report as .html")
    .addOption(projectOption())
    .optionsGroup("Where a file does not say:")
    .addOption(
      new Option(
        "--columns <list>",
        "such as t,hammer,acceleration[g] or t,hammer,x,y,z or frequency,real,imaginary; - skips one",
      ),
    )
    .option("--rate <hz>", "samples per second", positiveFlag)
    .option("--unit <unit>", "of the sensor (default: m/s2), or of a finished response (default: m/N)")
    .option("--hammer-scale <n>", "N for one volt, or for a WAV file's full scale", positiveFlag)
    .option("--response-scale <n>", "the sensor's unit for one volt, or for full scale", positiveFlag)
    .action(async (files: string[], flags: TapFlags) => {
      const result = await runJob(flags.project, (job) => tap(files, flags, job));
      const { traces: _traces, ...printed } = result;
      printResult(flags.json, printed, () => summarise(result));
      printWarnings(result.warnings);
      if (flags.save) process.stderr.write(`Saved under "${flags.save.trim()}" in ${flags.project}.\n`);
    });
}
