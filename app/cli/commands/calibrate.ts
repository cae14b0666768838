import { type Command, Option } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import type { StudyResult } from "../../contract/studies.js";
import {
  coefficientTable,
  errorTable,
  lawTables,
  refinedTable,
  runTable,
  tableText,
} from "../../presentation/calibration-tables.js";
import { describeRefined, type Fact, findingsOf, termsOf } from "../../presentation/calibration-text.js";
import {
  describeCentres,
  functionFacts,
  groupTable,
  ratioTable,
  withIntervals,
} from "../../presentation/campaign-tables.js";
import { describeTool } from "../../presentation/conditions-text.js";
import { differenceTable, setTable } from "../../presentation/set-tables.js";
import { torqueTable } from "../../presentation/torque-views.js";
import { VERDICT_NAMES } from "../../presentation/verdict-text.js";
import { listSets } from "../../runtime/saved-sets.js";
import { compareSaved } from "../../studies/compare-sets.js";
import { deleteSet, recomputeSet } from "../../studies/library.js";
import { type CalibrateFlags, calibrateStudyFile, writeReport } from "../calibrate-file.js";
import {
  addSubcommand,
  checkReportName,
  choice,
  frameOption,
  numberFlag,
  type ProjectFlags,
  projectOption,
  repeated,
  reportOption,
  runNumbers,
} from "../flags.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";

const names = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").flatMap((name) => name.trim() || []),
];

function summarise(result: StudyResult): string {
  const { study, simulated, oblique, runs, refined, groups, differences = [] } = result;
  const facts: Fact[] = [
    ["Tool", describeTool(study.tool)],
    ...termsOf(result),
    ...findingsOf(result),
    ...functionFacts(result),
  ];
  const outside = runs.flatMap(({ name, role, outOfRange }) =>
    role === "check" ? outOfRange.map((why) => `${name}: ${why}`) : [],
  );
  const torque = torqueTable(result);
  const parts = [
    simulated && "SIMULATED: these coefficients come from simulated runs.",
    `${VERDICT_NAMES[result.verdict.level]}. ${result.verdict.summary}`,
    groups && formatTable(tableText(withIntervals(groupTable(groups)))),
    groups && describeCentres(result),
    ...differences.map((each) => `${each.summary}\n${formatTable(tableText(ratioTable(each)))}`),
    (groups ? "All runs together:\n" : "") + formatTable(tableText(coefficientTable(result))),
    !groups && describeCentres(result),
    facts.map(([label, text]) => `${label}: ${text}`).join("\n"),
    refined?.allowsFor.length && `${describeRefined(refined)}\n${formatTable(tableText(refinedTable(refined)))}`,
    ...lawTables(result).map(({ table, verdict }) => `${formatTable(tableText(table))}\n${verdict}`),
    formatTable(tableText(runTable(result))),
    formatTable(tableText(errorTable(result))),
    torque && formatTable(tableText(torque)),
    outside.join("\n"),
    oblique && `The oblique model, ${oblique.material}:\n${formatTable(tableText(errorTable(result, oblique)))}`,
  ];
  return parts.filter(Boolean).join("\n\n");
}

function print(result: StudyResult, json: boolean | undefined): void {
  printResult(json, result, () => summarise(result));
  printWarnings([...result.warnings, ...(result.oblique?.warnings ?? [])]);
}

export function calibrateCommand(command: Command): void {
  command
    .argument("<study>", "the study's .json file")
    .addOption(choice("--method <method>", "fit the mean forces, or the whole revolution", ["mean", "waveform"]))
    .option("--runout", "find each flute's radius too")
    .option("--no-runout", "do not, whatever the study says")
    .addOption(
      choice("--ringing <source>", "fit the dynamometer's modes to the cuts, or compensate nothing", [
        "fitted",
        "none",
      ]).conflicts(["mode", "response"]),
    )
    .addOption(
      new Option("--mode <[x=]hz:damping>", "compensate a known mode, as in 900:0.05; may be repeated")
        .argParser(repeated)
        .conflicts("response"),
    )
    .option("--response <[x=]file>", "compensate a measured frequency response; may be repeated", repeated)
    .addOption(
      new Option("--response-of <rig>", "compensate the response that is saved with this rig").conflicts([
        "ringing",
        "mode",
        "response",
      ]),
    )
    .addOption(choice("--edge-length <convention>", "what the edge coefficients multiply", ["projected", "helical"]))
    .addOption(choice("--axial-sign <convention>", "Fz = −Fa, or the textbook's Fz = +Fa", ["standard", "textbook"]))
    .option("--group-by <names>", 'factors, "speed" or "run", whose levels each get their own coefficients', names)
    .option("--vary-with <names>", 'what the coefficients are smooth functions of: "speed", "edge" or a factor', names)
    .option("--axes <mapping>", "the channels that give the model's x, y and z, as in y,x,-z")
    .addOption(frameOption())
    .option(
      "--mounting <degrees>",
      "how far a rotating dynamometer's y leads flute 0, if no torque tells it",
      numberFlag,
    )
    .option("--bending", "allow for the tool's bending, from its modes")
    .option("--no-bending", "do not, whatever the study says")
    .option("--check <numbers>", "runs that are only predicted, counted from 1, as in 2,4", runNumbers)
    .option("--exclude <numbers>", "runs to leave out", runNumbers)
    .option("--oblique <material>", "also lay the oblique model over the runs: Ti6Al4V, 1045 or a saved material")
    .addOption(reportOption())
    .option("--figure <file.svg>", "write a campaign's chart")
    .option("--chart <y,x[,colour]>", "what that shows, as in Ktc,speed,coolant", names)
    .option("--save <name>", "save the coefficients as a set in the project")
    .option("--material <name>", "the workpiece, under which the set is saved")
    .option("--replace", "let --save replace a set of that name")
    .addOption(projectOption())
    .action(async (path: string, flags: CalibrateFlags & ProjectFlags) => {
      print(await runJob(flags.project, (job) => calibrateStudyFile(path, flags, job)), flags.json);
      if (flags.save) process.stderr.write(`Saved "${flags.save.trim()}" in ${flags.project}.\n`);
    });
}

export function setsCommand(sets: Command): void {
  addSubcommand(sets, "list", "list them by material", true).action(async ({ project, json }: ProjectFlags) => {
    const found = await runJob(project, (job) => listSets(job.reader()));
    const none = "No coefficient sets yet. Save one with `millforce calibrate STUDY --save NAME`.";
    printResult(json, found, () => (found.length > 0 ? formatTable(tableText(setTable(found))) : none));
  });
  addSubcommand(sets, "compare <names...>", "set each against the first").action(
    async (given: string[], { project, json }: ProjectFlags) => {
      if (given.length < 2) throw new InputError("Name two sets or more to compare.");
      const comparison = await runJob(project, (job) => compareSaved({ names: given }, job));
      printResult(json, comparison, () =>
        [
          formatTable(tableText(differenceTable(comparison.differences))),
          ...comparison.tests.map(({ summary }) => summary),
        ].join("\n\n"),
      );
      printWarnings(comparison.warnings);
    },
  );
  addSubcommand(sets, "recompute <name>", "fit a set's runs again; the saved set stays as it is")
    .addOption(reportOption())
    .action(async (name: string, flags: CalibrateFlags & ProjectFlags) => {
      checkReportName(flags.report);
      const result = await runJob(flags.project, (job) => recomputeSet({ name }, job));
      writeReport(result, flags);
      print(result, flags.json);
    });
  addSubcommand(sets, "delete <name>", "delete a set; its runs stay").action(
    async (name: string, { project, json }: ProjectFlags) => {
      await runJob(project, (job) => deleteSet({ name }, job));
      printResult(json, { deleted: name }, () => `Deleted "${name}".`);
    },
  );
}
