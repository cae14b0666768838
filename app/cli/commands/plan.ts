import { writeFileSync } from "node:fs";
import type { Command } from "commander";
import { parseInput } from "../../../calibration/parse-input.js";
import { type PlanBlock, planBlockSchema } from "../../contract/part.js";
import { counted } from "../../presentation/numbers.js";
import { planProgram, planRuns } from "../../programs/part-jobs.js";
import { writeWhole } from "../../runtime/output-path.js";
import { addSubcommand, countFlag, lengthFlag, type ProjectFlags } from "../flags.js";
import { printResult, printWarnings, runJob } from "../output.js";

type BlockFlags = ProjectFlags & PlanBlock;

function addBlockOptions(command: Command): Command {
  return command
    .requiredOption("--length <mm>", "the block along X, which is the way of the cuts", lengthFlag)
    .requiredOption("--width <mm>", "the block along Y", lengthFlag)
    .requiredOption("--height <mm>", "how far the block stands above its clamps", lengthFlag)
    .option("--clearance <mm>", "the air that the cutter crosses at each end", lengthFlag, 6)
    .option("--first <number>", "the cut to begin with, on a further block (default: 1)", countFlag);
}

const blockOf = ({ length, width, height, clearance, first }: BlockFlags): PlanBlock =>
  parseInput(planBlockSchema, { length, width, height, clearance, first }, "The block");

export function planCommand(group: Command): void {
  addBlockOptions(addSubcommand(group, "write <plan>", "write a saved test plan as G-code, to be proved in air first"))
    .requiredOption("--output <file>", "the program's file")
    .action(async (plan: string, flags: BlockFlags & { output: string }) => {
      const { output, project, json } = flags;
      const { gcode, ...program } = await runJob(project, (job) => planProgram({ plan, block: blockOf(flags) }, job));
      writeWhole({ output, projectPath: project }, (draft) => writeFileSync(draft, gcode));
      const next = (flags.first ?? 1) + program.cuts.length;
      const rest = next <= program.planned ? ` The rest need another block, and --first ${next}.` : "";
      printResult(
        json,
        program,
        () =>
          `${output} makes ${program.cuts.length} of the plan's ${program.planned} cuts.${rest} Prove it in air first.`,
      );
    });
  addBlockOptions(
    addSubcommand(group, "split <plan> <run>", "make the plan's runs from one stored recording of that program"),
  ).action(async (plan: string, run: string, flags: BlockFlags) => {
    const made = await runJob(flags.project, (job) =>
      planRuns({ plan, block: blockOf(flags), id: job.reader().runNamed(run).id }, job),
    );
    printResult(
      flags.json,
      made,
      () => `Made ${counted(made.runs.length, "run")}: ${made.runs.map(({ name }) => name).join(", ")}.`,
    );
    printWarnings(made.warnings);
  });
}
