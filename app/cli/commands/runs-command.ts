import type { Command } from "commander";
import { jsonOption, projectOption } from "../flags.js";
import { printResult, runJob } from "../output.js";
import { describeRuns } from "../run-table.js";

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
