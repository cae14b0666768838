import type { Command } from "commander";
import type { PartResult } from "../../contract/part.js";
import { coefficientTable, tableText } from "../../presentation/calibration-tables.js";
import { partFacts, recordingFacts, stretchTable } from "../../presentation/part-tables.js";
import { countFlag, projectOption } from "../flags.js";
import { addSourceOptions } from "../force-source.js";
import { formatTable, printResult, printWarnings, runJob } from "../output.js";
import { cutProgramFile, printedPart, type ProgramFlags } from "../program-file.js";

const WORST_STRETCHES = 5;

function summarise(result: PartResult): string {
  const { name, source, simulated, recording, fit } = result;
  const facts = [["Program", name], ["Forces from", source + (simulated ? " (simulated)" : "")], ...partFacts(result)];
  if (!recording) return formatTable(facts);
  const worst = recording.stretches.toSorted((a, b) => (b.meanVectorError ?? 0) - (a.meanVectorError ?? 0));
  return [
    formatTable([...facts, ...recordingFacts(recording, recording.error)]),
    `The worst of ${worst.length} stretches:\n${formatTable(tableText(stretchTable(worst.slice(0, WORST_STRETCHES))))}`,
    ...(fit ? [formatTable(tableText(coefficientTable(fit))), fit.verdict.summary] : []),
  ].join("\n\n");
}

export function programCommand(command: Command): void {
  addSourceOptions(command.argument("<study>", 'the study\'s .json file, whose run has a "program" and a "stock"'))
    .option("--run <number>", "which of the study's runs, counted from 1 (default: 1)", countFlag)
    .option("--output <folder>", "a new folder for the path as CSV, and its plots as SVG")
    .option("--report <file>", "write a report as HTML")
    .addOption(projectOption())
    .action(async (path: string, flags: ProgramFlags) => {
      const result = await runJob(flags.project, (job) => cutProgramFile(path, flags, job));
      printResult(flags.json, flags.json && printedPart(result), () => summarise(result));
      printWarnings(result.warnings);
    });
}
