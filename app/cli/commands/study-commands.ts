import { type Command, Option } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import { tableText } from "../../presentation/calibration-tables.js";
import { compareSets, differenceTable, setTable } from "../../presentation/set-tables.js";
import type { CalibrateFlags, OutputFlags } from "../actions/calibrate.js";
import { countFlag, jsonOption, projectOption } from "../flags.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];
const runNumbers = (text: string, earlier: number[] = []): number[] => [...earlier, ...text.split(",").map(countFlag)];
const reportOption = (): Option => new Option("--report <file.html>", "write a self-contained report");

function addCalibrateCommand(program: Command): void {
  program
    .command("calibrate")
    .description("fit cutting coefficients to a study's runs")
    .argument("<study>", "the study's .json file")
    .addOption(
      new Option("--method <method>", "fit the mean forces, or the whole revolution").choices(["mean", "waveform"]),
    )
    .option("--runout", "find each flute's radius too")
    .option("--no-runout", "do not, whatever the study says")
    .addOption(
      new Option("--ringing <source>", "fit the dynamometer's modes to the cuts, or compensate nothing")
        .choices(["fitted", "none"])
        .conflicts(["mode", "response"]),
    )
    .addOption(
      new Option("--mode <[x=]hz:damping>", "compensate a known mode, as in 900:0.05; may be repeated")
        .argParser(repeated)
        .conflicts("response"),
    )
    .option("--response <[x=]file>", "compensate a measured frequency response; may be repeated", repeated)
    .addOption(
      new Option("--edge-length <convention>", "what the edge coefficients multiply").choices(["projected", "helical"]),
    )
    .addOption(
      new Option("--axial-sign <convention>", "Fz = −Fa, or the textbook's Fz = +Fa").choices(["standard", "textbook"]),
    )
    .option("--axes <mapping>", "the channels that give the model's x, y and z, as in y,x,-z")
    .option("--check <numbers>", "runs that are only predicted, counted from 1, as in 2,4", runNumbers)
    .option("--exclude <numbers>", "runs to leave out", runNumbers)
    .option("--oblique <material>", "also lay the oblique model over the runs: Ti6Al4V, 1045 or a saved material")
    .addOption(reportOption())
    .option("--save <name>", "save the coefficients as a set in the project")
    .option("--material <name>", "the workpiece, under which the set is saved")
    .option("--replace", "let --save replace a set of that name")
    .addOption(projectOption())
    .addOption(jsonOption())
    .action(async (path: string, flags: CalibrateFlags) => {
      const { calibrateCommand } = await import("../actions/calibrate.js");
      await calibrateCommand(path, flags);
    });
}

function addSetCommands(program: Command): void {
  const sets = program.command("sets").description("list, compare, recompute and delete saved coefficient sets");
  const add = (usage: string, description: string, isDefault = false): Command =>
    sets.command(usage, { isDefault }).description(description).addOption(projectOption()).addOption(jsonOption());
  const library = (): Promise<typeof import("../../studies/library.js")> => import("../../studies/library.js");

  add("list", "list them by material", true).action(async ({ project, json }: OutputFlags) => {
    const { listSets } = await library();
    const found = await runJob(project, (job) => listSets(job.reader()));
    const none = "No coefficient sets yet. Save one with `millforce calibrate STUDY --save NAME`.";
    printResult(json, found, () => (found.length > 0 ? formatTable(tableText(setTable(found))) : none));
  });
  add("compare <names...>", "set each against the first").action(
    async (names: string[], { project, json }: OutputFlags) => {
      if (names.length < 2) throw new InputError("Name two sets or more to compare.");
      const { setNamed } = await library();
      const comparison = await runJob(project, (job) => compareSets(names.map((name) => setNamed(job.reader(), name))));
      printResult(json, comparison, () => formatTable(tableText(differenceTable(comparison.differences))));
      printWarnings(comparison.warnings);
    },
  );
  add("recompute <name>", "fit a set's runs again; the saved set stays as it is")
    .addOption(reportOption())
    .action(async (name: string, flags: OutputFlags) => {
      const { recomputeCommand } = await import("../actions/calibrate.js");
      await recomputeCommand(name, flags);
    });
  add("delete <name>", "delete a set; its runs stay").action(async (name: string, { project, json }: OutputFlags) => {
    const { deleteSet, setNamed } = await library();
    await runJob(project, (job) => {
      // Asked of the reader first, because a writer would make a project that is not there.
      setNamed(job.reader(), name);
      deleteSet(job.writer(), name);
    });
    printResult(json, { deleted: name }, () => `Deleted "${name}".`);
  });
}

export function addStudyCommands(program: Command): void {
  addCalibrateCommand(program);
  addSetCommands(program);
}
