// A study with one row for each run or group and one column for each quantity, as statistics programs want it.
import { coefficientAt } from "../../calibration/fit/campaign/functions.js";
import { nameOfGroup } from "../../calibration/fit/campaign/levels.js";
import type { Calibration, Group } from "../../calibration/fit/result.js";
import { WEAR } from "../../calibration/model/factors.js";
import { COEFFICIENT_NAMES, type CoefficientName } from "../../calibration/model/force-law.js";
import { SPEED } from "../../calibration/model/law-terms.js";
import { type TableSpec, unitOfCoefficient } from "./calibration-tables.js";
import { conditionsAmong, OUTCOMES, sharedLevel } from "./run-quantities.js";

export const TIDY_ROWS = ["run", "group"] as const;
export type TidyRows = (typeof TIDY_ROWS)[number];
export type Tidied = Pick<Calibration, "runs" | "groups" | "coefficients" | "intervals" | "model" | "verdict"> & {
  simulated?: boolean;
};

type Column = TableSpec<number>["columns"][number] & { key: string };

function coefficientColumns(at: (row: number, name: CoefficientName) => ReturnType<typeof coefficientAt>): Column[] {
  return COEFFICIENT_NAMES.flatMap((name) => {
    const unit = unitOfCoefficient(name);
    return [
      { key: name, header: name, unit, value: (row) => at(row, name).value },
      { key: `${name}Low`, header: `${name} 95 % from`, unit, value: (row) => at(row, name).interval?.[0] },
      { key: `${name}High`, header: `${name} 95 % to`, unit, value: (row) => at(row, name).interval?.[1] },
    ];
  });
}

const text = (key: string, header: string, value: Column["value"]): Column => ({ key, header, value });

/** A study with no groups is one. */
export function groupsOf(
  result: Tidied,
): Pick<Group, "factors" | "runs" | "coefficients" | "intervals" | "model" | "verdict">[] {
  return result.groups ?? [{ ...result, factors: {}, runs: [...result.runs.keys()] }];
}

/** A run's coefficients are its group's, at its own conditions. */
function runColumns(result: Tidied): Column[] {
  const { runs } = result;
  const groups = new Map(groupsOf(result).flatMap((group) => group.runs.map((place) => [place, group] as const)));
  const conditions = conditionsAmong(runs).flatMap(({ name, label, unit, of }): Column[] => [
    { key: name, header: label, unit, value: (i) => of(runs[i], i) },
    ...(name === WEAR
      ? [text(`${name}Interpolated`, `${name} interpolated`, (i) => (runs[i].interpolated ? "yes" : "no"))]
      : []),
  ]);
  return [
    text("run", "Run", (i) => runs[i].name),
    text("role", "Role", (i) => runs[i].role),
    ...conditions,
    ...OUTCOMES.map(({ name, label, unit, measured }): Column => ({
      key: name,
      header: label,
      unit,
      value: (i) => measured(runs[i]),
    })),
    ...coefficientColumns((i, name) =>
      coefficientAt(groups.get(i) ?? result, name, { ...runs[i].factors, [SPEED]: runs[i].cuttingSpeed }),
    ),
    text("verdict", "Verdict", (i) => (groups.get(i) ?? result).verdict.level),
  ];
}

/** A condition stands only where all of a group's fitted runs share it. */
function groupColumns(result: Tidied): Column[] {
  const [{ runs }, groups] = [result, groupsOf(result)];
  const conditions = conditionsAmong(runs).flatMap((condition): Column[] => {
    const levels = groups.map((group) => sharedLevel(condition, runs, group.runs));
    const { name: key, label: header, unit } = condition;
    const isFilled = (g: number): boolean => groups[g].runs.some((i) => runs[i].interpolated);
    const mark =
      key === WEAR ? [text(`${key}Interpolated`, `${key} interpolated`, (g) => (isFilled(g) ? "yes" : "no"))] : [];
    return levels.some((level) => level !== undefined) ? [{ key, header, unit, value: (g) => levels[g] }, ...mark] : [];
  });
  return [
    text("group", "Group", (g) => nameOfGroup(groups[g].factors) || "all"),
    {
      key: "runs",
      header: "Fitted runs",
      unit: "",
      value: (g) => groups[g].runs.filter((i) => runs[i].role === "fit").length,
    },
    ...conditions,
    ...coefficientColumns((g, name) => coefficientAt(groups[g], name, {})),
    text("verdict", "Verdict", (g) => groups[g].verdict.level),
  ];
}

/** The rows are places among the runs, or among the groups. */
export function tidyTable(result: Tidied, by: TidyRows): { title: string; columns: Column[]; rows: number[] } {
  const own = by === "run" ? runColumns(result) : groupColumns(result);
  const columns = [...own, ...(result.simulated ? [text("simulated", "Simulated", () => "yes")] : [])];
  const rows = [...(by === "run" ? result.runs : groupsOf(result)).keys()];
  return { title: by === "run" ? "Runs" : "Groups", columns, rows };
}

/** The same as objects, with null for what is not known. A factor named like another column gives way to that. */
export function tidyRows(result: Tidied, by: TidyRows = "run"): Record<string, string | number | null>[] {
  const { columns, rows } = tidyTable(result, by);
  const isFactor = (column: Column): boolean =>
    column.key === column.header && !(COEFFICIENT_NAMES as readonly string[]).includes(column.key);
  const keys = columns.map((column) =>
    isFactor(column) && columns.some((other) => other !== column && other.key === column.key)
      ? `factor ${column.key}`
      : column.key,
  );
  return rows.map((row) => Object.fromEntries(columns.map(({ value }, c) => [keys[c], value(row) ?? null])));
}
