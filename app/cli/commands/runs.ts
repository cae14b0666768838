import { writeFileSync } from "node:fs";
import type { Command } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import type { Run } from "../../contract/project.js";
import { describeFactors } from "../../presentation/factor-text.js";
import type { TidyRows } from "../../presentation/tidy-table.js";
import { writeWhole } from "../../runtime/output-path.js";
import { choice, type ProjectFlags, projectOption } from "../flags.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";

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

interface RunsFlags extends ProjectFlags {
  by?: TidyRows;
  output?: string;
}

/** The study of a file, or else the one that the window works on, or else all finished runs. */
async function printTidy(path: string | undefined, { by = "run", output, project, json }: RunsFlags): Promise<void> {
  if (output !== undefined && !/\.csv$/i.test(output))
    throw new InputError(`--output ${output}: end its name in .csv.`);
  const { tidyStudy } = await import("../tidy-study.js");
  const { table, rows, csv, warnings } = await runJob(project, (job) => tidyStudy(path, by, job));
  if (output) writeWhole({ output, projectPath: project }, (draft) => writeFileSync(draft, csv));
  printResult(json, rows, () => (output ? `Wrote ${output}.` : formatTable(table)));
  printWarnings(warnings);
}

export function runsCommand(command: Command): void {
  command
    .argument("[study]", "a study's .json file, to list its runs with their forces and coefficients")
    .addOption(
      choice("--by <rows>", "that tidy table, with a row for each run or group; with no file, of the window's study", [
        "run",
        "group",
      ]),
    )
    .option("--output <file.csv>", "save that table")
    .addOption(projectOption())
    .action(async (path: string | undefined, flags: RunsFlags) => {
      if (path ?? flags.by ?? flags.output) return printTidy(path, flags);
      const runs = await runJob(flags.project, (job) => job.reader().runs());
      printResult(flags.json, runs, () => describeRuns(runs));
    });
}
