import type { Command } from "commander";
import { parseInput } from "../../../calibration/parse-input.js";
import type { StudyValidation } from "../../contract/validation.js";
import { tableText } from "../../presentation/calibration-tables.js";
import { describeCurves, ERRORS_MEAN, modelTable, modelWarnings } from "../../presentation/validation-views.js";
import {
  choice,
  numberFlag,
  positiveFlag,
  type ProjectFlags,
  projectOption,
  repeated,
  reportOption,
  runNumbers,
} from "../flags.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";
import { validateStudyFile } from "../validate-file.js";
import { validateOptionsSchema } from "../validate-options.js";

function summarise(result: StudyValidation): string {
  const parts = [
    result.simulated && "SIMULATED: these runs are simulated, and prove no model.",
    result.summary,
    formatTable(tableText(modelTable(result))),
    [...new Set(result.runs.flatMap((_, run) => describeCurves(result, run)))].slice(0, 12).join("\n"),
    ERRORS_MEAN,
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function validateCommand(command: Command): void {
  command
    .argument("<study>", "the study's .json file; its own coefficients are a model too")
    .option("--fit", "fit the study as calibrate does, and make that one of the models")
    .option("--set <name>", "a saved coefficient set, or name:kienzle for that law of it; may be repeated", repeated)
    .option("--material <name>", "cutting data: Ti6Al4V, 1045 or a saved material; may be repeated", repeated)
    .option(
      "--coefficients <[name:]values>",
      "typed ones of any law, as in Ktc=800,Krc=250,…; may be repeated",
      repeated,
    )
    .option(
      "--curve <[runs=]file>",
      "forces against angle or time, as in 2=fe.csv for run 2; may be repeated",
      repeated,
    )
    .option("--curve-name <name>", "make all the curves one model of this name")
    .option("--curve-axes <mapping>", "the curves' columns that give the model's x, y and z, as in -x,-y,-z")
    .option("--curve-columns <roles>", "the curves' fields in order: angle, t, x, y, z, or - to skip one")
    .option("--curve-scale <newtons>", "N per unit of the curves' forces", numberFlag)
    .option("--curve-rpm <rpm>", "the speed of curves against time; default: the run's", positiveFlag)
    .option("--curve-rate <hz>", "points per second, of curves with no angle or time", positiveFlag)
    .option("--curve-table <name>", "the sheet, matrix or group that holds the curve")
    .addOption(choice("--curve-teeth <which>", "whose force the curves are; default: found", ["one", "all"]))
    .option("--no-curve-response", "do not pass the curves through the dynamometer's response")
    .option(
      "--mode <[x=]hz:damping>",
      "a mode of the dynamometer that the models pass through; may be repeated",
      repeated,
    )
    .option("--response <[x=]file>", "its measured frequency response; may be repeated", repeated)
    .option("--response-of <rig>", "the response that is saved with this rig")
    .option("--axes <mapping>", "the measured channels that give the model's x, y and z, as in y,x,-z")
    .option("--check <numbers>", "runs that --fit leaves out, counted from 1, as in 2,4", runNumbers)
    .option("--exclude <numbers>", "runs to leave out altogether", runNumbers)
    .addOption(reportOption())
    .addOption(projectOption())
    .action(async (path: string, { json, ...given }: ProjectFlags) => {
      const flags = { ...parseInput(validateOptionsSchema, given, "A flag"), project: given.project };
      const result = await runJob(flags.project, (job) => validateStudyFile(path, flags, job));
      printResult(json, result, () => summarise(result));
      printWarnings([...result.warnings, ...modelWarnings(result)]);
    });
}
