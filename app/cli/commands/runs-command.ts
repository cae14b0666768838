import type { Command } from "commander";
import type { Run } from "../../contract/project.js";
import { jsonOption, projectOption } from "../flags.js";
import { formatTable, printResult, runJob } from "../output.js";

export function describeRuns(runs: Run[]): string {
  if (runs.length === 0) return "No runs yet. Add some with `millforce record` or `millforce import`.";
  return formatTable([
    ["Name", "Samples", "Rate [Hz]", "Length [s]", "Status", "Lost", "Rejected"],
    ...runs.map((run) =>
      [
        run.simulated ? `${run.name} (simulated)` : run.name,
        run.samples,
        run.rate,
        (run.samples / run.rate).toFixed(2),
        run.status,
        run.lost,
        run.rejected,
      ].map(String),
    ),
  ]);
}

export function addRunsCommand(program: Command): void {
  program
    .command("runs")
    .description("list a project's runs")
    .addOption(projectOption())
    .addOption(jsonOption())
    .action(async ({ project, json }: { project: string; json?: boolean }) => {
      const runs = await runJob(project, (job) => job.reader().runs());
      printResult(json, runs, () => describeRuns(runs));
    });
}
