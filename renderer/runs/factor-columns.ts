// The columns that the table of runs gains from the project's factors.
import { computed } from "@preact/signals";
import type { Run } from "../../app/contract/project.js";
import { runsOfTool, timedRun } from "../../app/presentation/tool-history.js";
import {
  factorNames,
  type Factors,
  type FilledLevel,
  interpolated,
  levelOf,
  PASS,
  TOOL,
  TOTALS,
  unitOfFactor,
  WEAR,
} from "../../calibration/model/factors.js";
import { toolTotals } from "../../calibration/model/tool-totals.js";
import { runs } from "../engine/state.js";
import { knownSummary } from "../stored-runs/summaries.js";
import { leanColumns, RUN_COLUMNS, type RunColumn } from "./run-columns.js";

/** Each run's factors with its tool's totals, and its wear. */
function histories(all: readonly Run[]): Map<Run, { factors: Factors; wear: FilledLevel | null }> {
  const found: ReturnType<typeof histories> = new Map();
  const split = new Set(all.map(({ parent }) => parent));
  for (const first of all) {
    if (found.has(first) || split.has(first.id) || !first.conditions.tool) continue;
    const cut = runsOfTool(all, first.conditions.tool, first.simulated);
    const totals = toolTotals(cut.map((run) => timedRun(run, knownSummary(run))));
    const factored = cut.map(({ conditions }, i) => ({ factors: { ...conditions.factors, ...totals[i] } }));
    interpolated(factored, WEAR).forEach((wear, i) => found.set(cut[i], { ...factored[i], wear }));
  }
  return found;
}

/** A tool's totals are shown once a run says anything of its wear. */
function factorColumns(all: readonly Run[]): RunColumn[] {
  const entered = factorNames(all.map(({ conditions }) => conditions));
  const isOfWear = entered.some((name) => [WEAR, PASS, TOOL, ...TOTALS].includes(name));
  const history = histories(isOfWear ? all : []);
  return [...new Set([...entered, ...(isOfWear ? TOTALS : [])])].flatMap((name): RunColumn[] => {
    const header = RUN_COLUMNS.some((column) => column.header === name) ? `${name} (factor)` : name;
    const value = (run: Run): string | number | undefined => levelOf(history.get(run) ?? run.conditions, name);
    const column = { header, unit: unitOfFactor(name) || undefined, width: name === PASS ? 5 : 7.5, value };
    if (name !== WEAR) return [column];
    const isInterpolated = (run: Run): boolean => value(run) === undefined && Boolean(history.get(run)?.wear);
    return [
      { ...column, value: (run) => value(run) ?? history.get(run)?.wear?.value, isInterpolated },
      {
        header: `${WEAR} is`,
        width: 0,
        unseen: true,
        value: (run) => (isInterpolated(run) ? "interpolated" : value(run) === undefined ? undefined : "measured"),
      },
    ];
  });
}

/** Factors stand after the cut, and before the forces. */
export const runColumns = computed(() => {
  const forces = RUN_COLUMNS.findIndex(({ header }) => header.startsWith("Mean"));
  return RUN_COLUMNS.toSpliced(forces, 0, ...leanColumns(runs.value), ...factorColumns(runs.value));
});
