import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import { type ReadOptions, readOptionsSchema } from "../../../calibration/read-options.js";
import { warning } from "../../../calibration/warnings.js";
import type { RecordingReport } from "../../contract/file-report.js";
import type { Run } from "../../contract/project.js";
import { describeFile } from "../../formats/reading/describe-file.js";
import { aboutFile } from "../../formats/table/about-file.js";
import { formatNumber } from "../../presentation/numbers.js";
import { gather } from "../../runs/import/gather.js";
import { storeFile } from "../../runs/import/store-file.js";
import { choice, countFlag, lengthFlag, numberFlag, positiveFlag, type ProjectFlags, projectOption } from "../flags.js";
import { applyFlags, conditionsFor, type ImportFlags, readOptionsFrom } from "../import-flags.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";

function scaleFlag(text: string): number | number[] {
  const parts = text.split(",");
  if (parts.length === 2) throw new InvalidArgumentError("Give one value with a decimal point, or three for x,y,z.");
  return parts.length === 3 ? parts.map(numberFlag) : numberFlag(text);
}

/** A flag for each reading option. It is a switch, text or a number, whichever the option takes. */
function addReadFlags(command: Command): Command {
  const parsers: Record<string, ((text: string) => unknown) | undefined> = { scale: scaleFlag, rate: positiveFlag };
  for (const [key, schema] of Object.entries(readOptionsSchema.shape)) {
    const flag = `--${key.replaceAll(/[A-Z]/g, "-$&").toLowerCase()}`;
    const help = schema.unwrap().description?.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase()) ?? "";
    const parse = (text: string): unknown => (schema.safeParse(text).success ? text : numberFlag(text));
    if (schema.safeParse(true).success) command.option(flag, help);
    else command.option(`${flag} <value>`, help, parsers[key] ?? parse);
  }
  return command;
}

function describeRecording({ table, samples, rate, channels }: RecordingReport): string {
  const timing = rate === null ? "rate not known" : `${rate} Hz, ${formatNumber(samples / rate)} s`;
  const rows = channels.map(({ name, unit, role, mean, min, max }) => [
    ...[name, unit, role ?? ""],
    ...[mean, min, max].map((value) => formatNumber(value, 6)),
  ]);
  const figures = formatTable([["Channel", "Unit", "Role", "Mean", "Min", "Max"], ...rows]);
  return `${table && `${table}: `}${samples} samples, ${timing}\n${figures}`;
}

async function inspect(path: string, { json, ...flags }: ReadOptions & { json?: boolean }): Promise<void> {
  const options = readOptionsFrom(flags);
  const { format, recordings } = await runJob(undefined, (job) =>
    aboutFile(path, () => describeFile(path, options, job.progress)),
  );
  const tables = recordings.map(({ outline, obstacles, ...rest }) => ({
    ...rest,
    warnings: [...rest.warnings, ...obstacles],
  }));
  const warnings = [...new Map(tables.flatMap((table) => table.warnings.map((w) => [w.message, w] as const))).values()];
  if (tables.length > 1) {
    const message = `The file holds ${tables.length} recordings, and each is imported as a run.`;
    warnings.push(warning("several-recordings", message, { cure: "--table chooses one." }));
  }
  printWarnings(warnings);
  const result = { format, ...tables[0], warnings, ...(tables.length > 1 && { tables }) };
  printResult(json, result, () => `${format}\n${recordings.map(describeRecording).join("\n\n")}`);
}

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
  for (const { name, warnings } of runs)
    printWarnings(warnings.map((w) => ({ ...w, message: `${name}: ${w.message}` })));
  if (runs.length > 0) printResult(flags.json, runs, () => describeImported(runs));
  if (faults.size > 0) throw new InputError([...faults].join("\n"));
}

export function inspectCommand(command: Command): void {
  addReadFlags(command).argument("<file>").action(inspect);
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
    .addOption(choice("--direction <way>", "of a cut narrower than the cutter", ["up", "down"]))
    .addOption(choice("--shape <shape>", "of the cutter; flat unless given", ["flat", "ball", "bull-nose", "tapered"]))
    .option("--diameter <length>", "of the cutter", lengthFlag)
    .option("--flutes <count>", "of the cutter", countFlag)
    .option("--helix <degrees>", "of the cutter", numberFlag)
    .option("--corner-radius <length>", "of a bull-nose cutter", lengthFlag)
    .option("--lead-angle <degrees>", "of a tapered cutter", positiveFlag)
    .option("--material <name>", "of the workpiece")
    .option("--axes <mapping>", "the measured channels that give the model's x, y and z, such as y,x,-z")
    .option("--no-guess", "do not take conditions from names such as n6000f300ap3ae25")
    .action(importFiles);
}
