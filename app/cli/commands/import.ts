import { type Command, Option } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import { warningAbout } from "../../../calibration/warnings.js";
import type { Run } from "../../contract/project.js";
import { formatNumber } from "../../presentation/numbers.js";
import { gather } from "../../runs/import/gather.js";
import { storeFile } from "../../runs/import/store-file.js";
import {
  choice,
  countFlag,
  factorFlag,
  frameOption,
  lengthFlag,
  numberFlag,
  positiveFlag,
  type ProjectFlags,
  projectOption,
} from "../flags.js";
import { applyFlags, conditionsFor, type ImportFlags } from "../import-flags.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";
import { addReadFlags } from "../read-flags.js";

function describeImported(runs: Run[]): string {
  return formatTable([
    ["Imported", "Samples", "Rate [Hz]", "Speed [rpm]", "Feed [mm/tooth]", "Depth [mm]", "Width [mm]"],
    ...runs.map(({ name, samples, rate, conditions: { cut } }) => [
      name,
      ...[samples, rate, cut?.rpm, cut?.feed, cut?.depth, cut?.width].map((value) => formatNumber(value, 6)),
    ]),
  ]);
}

async function importFiles(paths: string[], flags: ImportFlags & ProjectFlags): Promise<void> {
  const batch = gather({ paths });
  const sources = applyFlags(batch.sources, flags);
  printWarnings(batch.warnings);
  const runs: Run[] = [];
  const faults = new Set<string>();
  await runJob(flags.project, (job) => {
    for (const source of sources) {
      try {
        runs.push(...storeFile(source, job, { conditionsOf: (name) => conditionsFor(name, source, flags) }));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.add(error.message);
      }
    }
  });
  for (const { name, warnings } of runs) printWarnings(warnings.map((w) => warningAbout(name, w)));
  if (runs.length > 0) printResult(flags.json, runs, () => describeImported(runs));
  if (faults.size > 0) throw new InputError([...faults].join("\n"));
}

export function importCommand(command: Command): void {
  addReadFlags(command)
    .argument("<file...>")
    .addOption(projectOption())
    .option("--name <name>", "the run's name, for a single file")
    .option("--rpm <rpm>", "nominal spindle speed", positiveFlag)
    .option("--feed <length>", "feed per tooth", lengthFlag)
    .addOption(
      new Option("--table-feed <length>", "feed per minute, in place of --feed")
        .argParser(lengthFlag)
        .conflicts("feed"),
    )
    .option("--depth <length>", "axial depth of cut", lengthFlag)
    .option("--width <length>", "radial width of cut; leave it out for a slot", lengthFlag)
    .addOption(
      new Option("--stepover <length>", "in place of --width: the distance from the last pass")
        .argParser(lengthFlag)
        .conflicts(["width", "offset"]),
    )
    .addOption(choice("--direction <way>", "of a cut narrower than the cutter", ["up", "down"]))
    .addOption(
      new Option("--offset <length>", "in place of --direction: how far left of the axis the material's middle lies")
        .argParser(lengthFlag)
        .conflicts("direction"),
    )
    .option("--lead <degrees>", "how far the tool's axis leans towards the feed", numberFlag)
    .option("--tilt <degrees>", "how far it leans to the left", numberFlag)
    .addOption(choice("--shape <shape>", "of the cutter; flat unless given", ["flat", "ball", "bull-nose", "tapered"]))
    .option("--diameter <length>", "of the cutter", lengthFlag)
    .option("--flutes <count>", "of the cutter", countFlag)
    .option("--helix <degrees>", "of the cutter", numberFlag)
    .option("--corner-radius <length>", "of a bull-nose cutter", lengthFlag)
    .option("--lead-angle <degrees>", "of a tapered cutter", positiveFlag)
    .option("--material <name>", "of the workpiece")
    .option("--factor <name=value>", "such as coolant=dry or VB=0.12; may be repeated", factorFlag)
    .option("--axes <mapping>", "the measured channels that give the model's x, y and z, such as y,x,-z")
    .addOption(frameOption())
    .option("--no-guess", "do not take conditions from names such as n6000f300ap3ae25")
    .action(importFiles);
}
