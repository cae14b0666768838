import type { Command } from "commander";
import type { Run } from "../../contract/project.js";
import { describeFactors } from "../../presentation/factor-text.js";
import { type ProjectFlags, projectOption } from "../flags.js";
import { formatTable, printResult, runJob } from "../output.js";

export function describeRuns(runs: Run[]): string {
  if (runs.length === 0) return "No runs yet. Add some with `millforce record` or `millforce import`.";
  const factored = runs.some(({ conditions }) => conditions.factors);
  return formatTable([
    [
      "Name",
      "Samples",
      "Rate [Hz]",
      "Length [s]",
      "Status",
      "Lost",
      "Rejected",
      "Overload",
      ...(factored ? ["Factors"] : []),
    ],
    ...runs.map((run) =>
      [
        run.simulated ? `${run.name} (simulated)` : run.name,
        run.samples,
        run.rate,
        (run.samples / run.rate).toFixed(2),
        run.status,
        run.lost,
        run.rejected,
        run.marks.some(({ kind }) => kind === "overload") ? "yes" : "no",
        ...(factored ? [describeFactors(run.conditions.factors)] : []),
      ].map(String),
    ),
  ]);
}

export function runsCommand(command: Command): void {
  command.addOption(projectOption()).action(async ({ project, json }: ProjectFlags) => {
    const runs = await runJob(project, (job) => job.reader().runs());
    printResult(json, runs, () => describeRuns(runs));
  });
}
