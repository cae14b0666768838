// Saved coefficient sets as tables, for the library and the command line alike.
import { describeDifference, ratioOf } from "../../calibration/fit/campaign/differences.js";
import type { Ratio } from "../../calibration/fit/result.js";
import { COEFFICIENT_NAMES, type CoefficientName } from "../../calibration/model/force-law.js";
import { warning } from "../../calibration/warnings.js";
import type { CoefficientSet, SetComparison, SetDifference } from "../contract/studies.js";
import { ESTIMATE_COLUMNS, type TableSpec, unitOfCoefficient } from "./calibration-tables.js";
import { RATIO_COLUMNS } from "./campaign-tables.js";
import { describeConventions, METHOD_NAMES } from "./calibration-text.js";
import { describeTool, inMillimetres } from "./conditions-text.js";

export type Compared = Pick<
  CoefficientSet,
  "name" | "coefficients" | "intervals" | "conventions" | "simulated" | "groups"
>;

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

/** Each set against the first, coefficient by coefficient. `tests` are for the second and those after it. */
export function compareSets(sets: Compared[], tests: { p: number | null; shareRuns: boolean }[]): SetComparison {
  const [first] = sets;
  const ratioTo = (i: number, coefficient: CoefficientName): Pick<Ratio, "ratio" | "interval"> => {
    const { ratio, interval } = i > 0 ? ratioOf([sets[i]], [first], coefficient) : { ratio: null, interval: null };
    // Fits that share runs share their errors too.
    return { ratio, interval: tests[i - 1]?.shareRuns ? null : interval };
  };
  const differences = COEFFICIENT_NAMES.flatMap((coefficient) =>
    sets.map((set, i): SetDifference => {
      const [value, interval] = [set.coefficients[coefficient], set.intervals[coefficient]];
      const [base, baseInterval] = i > 0 ? [first.coefficients[coefficient], first.intervals[coefficient]] : [];
      const difference = base && value !== null ? (100 * (value - base)) / Math.abs(base) : null;
      const overlaps =
        interval && baseInterval ? interval[0] <= baseInterval[1] && baseInterval[0] <= interval[1] : null;
      const { ratio, interval: ratioInterval } = ratioTo(i, coefficient);
      return { coefficient, set: markedName(set), value, interval, difference, overlaps, ratio, ratioInterval };
    }),
  );
  const answers = tests.map(({ p, shareRuns }, t) => {
    const [own, base] = [sets[t + 1], first].map(({ name }) => `"${name}"`);
    const ratios = COEFFICIENT_NAMES.map((coefficient) => ({
      level: own,
      coefficient,
      ...ratioTo(t + 1, coefficient),
    }));
    const summary = describeDifference(`The change from ${base} to ${own}`, p, ratios, () => [own, base]);
    return { set: markedName(sets[t + 1]), p, summary: summary + (shareRuns ? " The two share runs." : "") };
  });
  const conventions = new Set(sets.map((set) => describeConventions(set.conventions)));
  const message = `These sets use different conventions: ${[...conventions].join("; and ")}.`;
  const pooled = sets.flatMap(({ name, groups }) =>
    groups
      ? warning("no-group", `"${name}" has groups, and stands here for all of its runs together.`, {
          cure: "Compare its groups in its own study.",
        })
      : [],
  );
  const warnings = [...(conventions.size > 1 ? [warning("conventions", message)] : []), ...pooled];
  return { differences, tests: answers, warnings };
}

export function differenceTable(rows: SetDifference[]): TableSpec<SetDifference> {
  const ofRatio = ({ ratio, ratioInterval }: SetDifference): Pick<Ratio, "ratio" | "interval"> => ({
    ratio,
    interval: ratioInterval,
  });
  const columns: TableSpec<SetDifference>["columns"] = [
    { header: "Coefficient", value: ({ coefficient }) => `${coefficient} [${unitOfCoefficient(coefficient)}]` },
    { header: "Set", value: ({ set }) => set },
    ...ESTIMATE_COLUMNS,
    ...RATIO_COLUMNS.map((column, c) => ({
      ...column,
      header: ["Ratio to the first", "its 95 % from", "up to"][c],
      value: (row: SetDifference) => column.value(ofRatio(row)),
      interval: ({ ratioInterval }: SetDifference) => ratioInterval,
    })),
  ];
  return { title: "Comparison", columns, rows };
}
