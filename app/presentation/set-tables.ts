// Saved coefficient sets as tables, for the library and the command line alike.
import { COEFFICIENT_NAMES, type CoefficientName } from "../../calibration/model/force-law.js";
import { type Warning, warning } from "../../calibration/warnings.js";
import type { CoefficientSet } from "../contract/studies.js";
import { ESTIMATE_COLUMNS, type TableSpec, unitOfCoefficient } from "./calibration-tables.js";
import { describeConventions, METHOD_NAMES } from "./calibration-text.js";
import { describeTool, inMillimetres } from "./conditions-text.js";

export type Compared = Pick<CoefficientSet, "name" | "coefficients" | "intervals" | "conventions" | "simulated">;

export const markedName = ({ name, simulated }: Compared): string => name + (simulated ? " (simulated)" : "");

export function setTable(sets: CoefficientSet[], length = inMillimetres): TableSpec<CoefficientSet> {
  const columns: TableSpec<CoefficientSet>["columns"] = [
    { header: "Name", value: markedName },
    { header: "Material", value: ({ material }) => material },
    { header: "Tool", value: ({ tool }) => describeTool(tool, length) },
    { header: "Method", value: ({ method }) => METHOD_NAMES[method] },
    ...COEFFICIENT_NAMES.map((name) => ({
      header: name,
      unit: unitOfCoefficient(name),
      value: (set: CoefficientSet) => set.coefficients[name],
      interval: (set: CoefficientSet) => set.intervals[name],
    })),
    { header: "Saved", value: ({ savedAt }) => savedAt.slice(0, 10) },
  ];
  return { title: "Coefficient sets", columns, rows: sets };
}

export interface SetDifference {
  coefficient: CoefficientName;
  set: string;
  value: number | null;
  interval: [number, number] | null;
  /** From the first set, in percent. */
  difference: number | null;
  /** Whether its 95 % interval overlaps the first set's. */
  overlaps: boolean | null;
}

export interface SetComparison {
  differences: SetDifference[];
  warnings: Warning[];
}

/** Each set against the first, coefficient by coefficient. */
export function compareSets(sets: Compared[]): SetComparison {
  const differences = COEFFICIENT_NAMES.flatMap((coefficient) =>
    sets.map((set, i): SetDifference => {
      const [value, interval] = [set.coefficients[coefficient], set.intervals[coefficient]];
      const [base, baseInterval] = i > 0 ? [sets[0].coefficients[coefficient], sets[0].intervals[coefficient]] : [];
      const difference = base && value !== null ? (100 * (value - base)) / Math.abs(base) : null;
      const overlaps =
        interval && baseInterval ? interval[0] <= baseInterval[1] && baseInterval[0] <= interval[1] : null;
      return { coefficient, set: markedName(set), value, interval, difference, overlaps };
    }),
  );
  const conventions = new Set(sets.map((set) => describeConventions(set.conventions)));
  const message = `These sets use different conventions: ${[...conventions].join("; and ")}.`;
  return { differences, warnings: conventions.size > 1 ? [warning("conventions", message)] : [] };
}

export function differenceTable(rows: SetDifference[]): TableSpec<SetDifference> {
  const columns: TableSpec<SetDifference>["columns"] = [
    { header: "Coefficient", value: ({ coefficient }) => `${coefficient} [${unitOfCoefficient(coefficient)}]` },
    { header: "Set", value: ({ set }) => set },
    ...ESTIMATE_COLUMNS,
    { header: "Against the first", unit: "%", decimals: 1, value: ({ difference }) => difference },
    { header: "Intervals", value: ({ overlaps }) => (overlaps === null ? "" : overlaps ? "overlap" : "apart") },
  ];
  return { title: "Comparison", columns, rows };
}
