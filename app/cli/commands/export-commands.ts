import type { Command } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import type { JobControl, JobsOf } from "../../runtime/jobs.js";
import type * as exportJobs from "../../runs/export/export-jobs.js";
import { jsonOption, numberFlag, projectOption } from "../flags.js";
import { printResult, printWarnings, runJob } from "../output.js";
import { untilStopped } from "../signals.js";

interface Options {
  project: string;
  output: string;
  from?: number;
  to?: number;
  json?: boolean;
}

/** In a worker, so that this thread is free to hear Ctrl-C and let the job remove its draft. */
async function write(
  { project, json }: Options,
  start: (worker: JobsOf<typeof exportJobs>, control: JobControl) => Promise<exportJobs.ExportSummary>,
): Promise<void> {
  const { Jobs } = await import("../../runtime/jobs.js");
  const jobs = new Jobs(project);
  const cancel = new AbortController();
  void untilStopped().then(() => cancel.abort());
  const summary = await runJob(undefined, (job) =>
    start(jobs.of("app/runs/export/export-jobs.js"), {
      signal: cancel.signal,
      onProgress: ({ fraction, label }) => job.progress(fraction, label),
    }),
  ).finally(() => jobs.close());
  const { output, runs, samples, warnings } = summary;
  printWarnings(warnings);
  printResult(json, summary, () => `Wrote ${samples} samples of ${runs} ${runs === 1 ? "run" : "runs"} to ${output}`);
}

export function addExportCommands(program: Command): void {
  const command = program
    .command("export")
    .description("save a run as a file, or the whole project as a folder of Parquet")
    .argument("[name]", "the run; without it, every run")
    .addOption(projectOption())
    .requiredOption("--output <path>", "a file, whose extension chooses the format; for every run, a folder or a .zip")
    .option("--from <seconds>", "where the window starts", numberFlag)
    .option("--to <seconds>", "where the window ends", numberFlag)
    .addOption(jsonOption())
    .action(async (run: string | undefined, options: Options) => {
      const { output, from, to } = options;
      if (run !== undefined)
        return write(options, (worker, control) => worker.exportRun({ run, output, from, to }, control));
      if ((from ?? to) !== undefined) throw new InputError("--from and --to choose a window of one run. Name the run.");
      return write(options, (worker, control) => worker.exportProject({ output }, control));
    });

  // Only now, so that the other commands start without loading the formats.
  program.hook("preSubcommand", async (_, chosen) => {
    if (chosen !== command) return;
    const { WRITERS } = await import("../../formats/index.js");
    command.addHelpText("after", `\nFormats:\n${WRITERS.map(({ label, hint }) => `  ${label}: ${hint}`).join("\n")}`);
  });

  program
    .command("backup")
    .description("copy a project safely, even while it records")
    .addOption(projectOption())
    .requiredOption("--output <file>", "the new .millforce file")
    .addOption(jsonOption())
    .action((options: Options) =>
      write(options, (worker, control) => worker.backUp({ output: options.output }, control)),
    );
}
