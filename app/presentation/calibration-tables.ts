// A calibration's tables, for the screens, the report and the command line alike.
import type { Calibration, Interval, LawFit, LawFits, Refined, RunComparison } from "../../calibration/fit/result.js";
import { factorNames, levelOf, TOTALS, unitOfFactor } from "../../calibration/model/factors.js";
import { COEFFICIENT_NAMES, type CoefficientName } from "../../calibration/model/force-law.js";
import { termsOfLaw } from "../../calibration/model/laws/declaration.js";
import { LAW_KEYS, LAWS, type LawKey } from "../../calibration/model/laws/index.js";
import { type Phrase, quantity, type Quantity, say, textOf } from "../../calibration/phrase.js";
import type { StudyResult } from "../contract/studies.js";
import { describePlacing } from "./conditions-text.js";
import { type Cell, tableToCsv } from "./csv-table.js";
import { formatFixed, formatNumber } from "./numbers.js";
import { AXIS_LABELS, axisTitle } from "./plot.js";
import type { CopiedColumn } from "./table-copy.js";

export interface TableSpec<Row> {
  title: string;
  /** A column with a unit holds numbers; the unit of a pure number is empty. */
  columns: (Omit<CopiedColumn<Row>, "value"> & { value(row: Row): Cell })[];
  rows: Row[];
}

/** The header and the rows as text, in mm. */
export function tableText<Row>({ columns, rows }: TableSpec<Row>): string[][] {
  const text = (cell: Cell, decimals?: number): string => {
    if (typeof cell === "string") return cell;
    return decimals === undefined ? formatNumber(cell) : formatFixed(cell, decimals);
  };
  const header = columns.map(({ header: label, unit = "" }) => axisTitle({ label, unit }));
  return [header, ...rows.map((row) => columns.map(({ value, decimals }) => text(value(row), decimals)))];
}

/** At full precision, in mm and N. */
export function tableCsv<Row>(table: { columns: CopiedColumn<Row>[]; rows: readonly Row[] }): string {
  const header = table.columns.map(({ header: label, unit = "" }) => axisTitle({ label, unit }));
  return tableToCsv(
    header,
    table.rows.map((row, index) => table.columns.map((column) => column.value?.(row, index))),
  );
}

export const unitOfCoefficient = (name: CoefficientName): string => (name.endsWith("c") ? "N/mm²" : "N/mm");

export interface Estimate {
  name: string;
  unit: string;
  value: number | null;
  interval: Interval | null;
}

export const ESTIMATE_COLUMNS: TableSpec<Pick<Estimate, "value" | "interval">>["columns"] = [
  { header: "Value", unit: "", value: (row) => row.value, interval: (row) => row.interval },
  { header: "95 % from", unit: "", value: (row) => row.interval?.[0], interval: (row) => row.interval },
  { header: "to", unit: "", value: (row) => row.interval?.[1], interval: (row) => row.interval },
];

function estimateTable(title: string, rows: Estimate[]): TableSpec<Estimate> {
  const columns: TableSpec<Estimate>["columns"] = [
    { header: "Coefficient", value: ({ name }) => name },
    ...ESTIMATE_COLUMNS,
    { header: "Unit", value: ({ unit }) => unit },
  ];
  return { title, columns, rows };
}

export function coefficientTable({
  coefficients,
  intervals,
}: Pick<Calibration, "coefficients" | "intervals">): TableSpec<Estimate> {
  const rows = COEFFICIENT_NAMES.map((name) => ({
    name,
    unit: unitOfCoefficient(name),
    value: coefficients[name],
    interval: intervals[name],
  }));
  return estimateTable("Coefficients", rows);
}

export const refinedTable = (refined: Refined): TableSpec<Estimate> => ({
  ...coefficientTable(refined),
  title: "Refined coefficients",
});

/** Each law that was fitted beside the linear one: its table, and which of the two predicts better. */
export function lawTables(
  fits: LawFits,
  show: (words: Phrase) => string = textOf,
): { key: LawKey; table: TableSpec<Estimate>; verdict: string }[] {
  return LAW_KEYS.flatMap((key) => {
    const law = LAWS[key];
    const fit: LawFit | null = fits[key];
    if (!fit) return [];
    const rows = termsOfLaw(law).flatMap(({ names, unit }) =>
      names.map((name) => ({
        name: law.label?.(name) ?? name,
        unit,
        value: fit.coefficients[name],
        interval: fit.intervals[name],
      })),
    );
    const errors = fit.leaveOneOut as (LawFit["leaveOneOut"] & Record<LawKey, number>) | null;
    const newtons = (force: number): Quantity => quantity(force, "N", 3, formatNumber(force, 3));
    const verdict = errors
      ? show(say`Leave-one-run-out error: linear ${newtons(errors.linear)}, ${law.name} ${newtons(errors[key])}.
        ${errors.better === "linear" ? "The linear law" : law.title} predicts better.`)
      : "Three feeds or more are needed to choose between the two laws.";
    return [{ key, table: estimateTable(`${law.name} law`, rows), verdict }];
  });
}

const ROLE_NAMES = { fit: "fitted", check: "check", excluded: "excluded" };

/** The rows are indices of the study's runs. */
export function runTable({ runs, sources }: StudyResult): TableSpec<number> {
  const overhang = { header: "Tip overhang", unit: "mm", value: (i: number) => runs[i].cut.tipOverhang ?? 0 };
  const columns: TableSpec<number>["columns"] = [
    { header: "Run", value: (i) => runs[i].name + (sources[i].simulated ? " (simulated)" : "") },
    { header: "Role", value: (i) => ROLE_NAMES[runs[i].role] },
    { header: "Feed", unit: "mm/tooth", value: (i) => runs[i].cut.feed },
    { header: "Depth", unit: "mm", value: (i) => runs[i].cut.depth },
    { header: "Cut", value: (i) => describePlacing(runs[i].cut) },
    ...(runs.some(({ cut }) => cut.tipOverhang) ? [overhang] : []),
    { header: "Nominal", unit: "rpm", value: (i) => runs[i].cut.rpm },
    ...factorNames(runs)
      .filter((name) => !TOTALS.includes(name))
      .map((name) => ({
        header: axisTitle({ label: name, unit: unitOfFactor(name) }),
        value(i: number) {
          const level = levelOf(runs[i], name) ?? "";
          return (
            (typeof level === "string" ? level : formatNumber(level)) +
            (runs[i].interpolated?.includes(name) ? " (interpolated)" : "")
          );
        },
      })),
  ];
  const ofRecordings: TableSpec<number>["columns"] = [
    { header: "Measured", unit: "rpm", decimals: 1, value: (i) => (runs[i].revolution ? runs[i].rpm : null) },
    { header: "From", unit: "s", decimals: 3, value: (i) => runs[i].window?.[0] },
    { header: "To", unit: "s", decimals: 3, value: (i) => runs[i].window?.[1] },
    { header: "Revolutions", unit: "", value: (i) => runs[i].revolutions },
  ];
  if (runs.some(({ window }) => window)) columns.push(...ofRecordings);
  return { title: "Runs", columns, rows: runs.map((_, i) => i) };
}

export interface ErrorRow {
  /** The run's index in the study. */
  run: number;
  axis: number;
}

/** How the calibrated model meets each run, or with `oblique` how that model does. */
export function errorTable({ runs }: StudyResult, oblique?: StudyResult["oblique"]): TableSpec<ErrorRow> {
  const comparisons: RunComparison[] = oblique?.runs ?? runs;
  type Column = TableSpec<ErrorRow>["columns"][number];
  const figure = (
    header: string,
    unit: string,
    key: Exclude<keyof RunComparison, "revolution" | "meanVectorError" | "torque">,
  ): Column => ({
    header,
    unit,
    decimals: unit ? 1 : 3,
    value: ({ run, axis }) => comparisons[run][key][axis],
  });
  const interval: Column["interval"] = ({ run, axis }) => runs[run].predictedMeanIntervals[axis];
  const bound = (header: string, end: number): Column => ({
    header,
    unit: "N",
    decimals: 1,
    value: (row) => interval(row)?.[end],
    interval,
  });
  const ofRevolutions = [
    figure("Peak", "N", "peak"),
    figure("Model peak", "N", "predictedPeak"),
    figure("Peak error", "%", "peakError"),
    figure("nrmse", "", "nrmse"),
  ];
  const columns: Column[] = [
    { header: "Run", value: ({ run }) => runs[run].name + (runs[run].role === "check" ? " (check)" : "") },
    { header: "Axis", value: ({ axis }) => AXIS_LABELS[axis] },
    figure("Mean", "N", "mean"),
    { ...figure("Model mean", "N", "predictedMean"), interval: oblique ? undefined : interval },
    ...(oblique || !runs.some((run) => run.predictedMeanIntervals.some(Boolean))
      ? []
      : [bound("95 % from", 0), bound("to", 1)]),
    figure("Mean error", "%", "meanError"),
    ...(runs.some(({ revolution }) => revolution) ? ofRevolutions : []),
  ];
  const rows = runs.flatMap(({ role, mean }, run) =>
    mean.flatMap((force, axis) => (role === "excluded" || force === null ? [] : [{ run, axis }])),
  );
  return { title: oblique ? `Errors of the oblique model, ${oblique.material}` : "Errors", columns, rows };
}
