import { formatTable } from "../output.js";
import { coefficientTable, errorTable, lawTables, runTable, tableText } from "../../presentation/calibration-tables.js";
import { type Fact, findingsOf, termsOf } from "../../presentation/calibration-text.js";
import { describeTool } from "../../presentation/conditions-text.js";
import type { StudyResult } from "../../contract/studies.js";

/** A calibration as the command line prints it. */
export function summarise(result: StudyResult): string {
  const { study, simulated, oblique, runs } = result;
  const facts: Fact[] = [["Tool", describeTool(study.tool)], ...termsOf(result), ...findingsOf(result)];
  const outside = runs.flatMap(({ name, role, outOfRange }) =>
    role === "check" ? outOfRange.map((why) => `${name}: ${why}`) : [],
  );
  const parts = [
    simulated && "SIMULATED: these coefficients come from simulated runs.",
    formatTable(tableText(coefficientTable(result))),
    facts.map(([label, text]) => `${label}: ${text}`).join("\n"),
    ...lawTables(result).map(({ table, verdict }) => `${formatTable(tableText(table))}\n${verdict}`),
    formatTable(tableText(runTable(result))),
    formatTable(tableText(errorTable(result))),
    outside.join("\n"),
    oblique && `The oblique model, ${oblique.material}:\n${formatTable(tableText(errorTable(result, oblique)))}`,
  ];
  return parts.filter(Boolean).join("\n\n");
}
