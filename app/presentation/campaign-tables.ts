// A campaign's groups, ratios and functions, for the screens, the report and the command line alike.
import { nameOfGroup, nameOfLevel } from "../../calibration/fit/campaign/levels.js";
import type { Calibration, Difference, FittedModel, Group, Ratio } from "../../calibration/fit/result.js";
import { unitOfFactor } from "../../calibration/model/factors.js";
import { COEFFICIENT_NAMES } from "../../calibration/model/force-law.js";
import { EDGE, SPEED, type Variable, variablesOf } from "../../calibration/model/law-terms.js";
import { sum } from "../../calibration/numbers.js";
import { type TableSpec, unitOfCoefficient } from "./calibration-tables.js";
import type { Fact } from "./calibration-text.js";
import { inMillimetres } from "./conditions-text.js";
import { formatFixed, formatNumber } from "./numbers.js";
import { VERDICT_NAMES } from "./verdict-text.js";

export function groupTable(groups: Group[]): TableSpec<Group> {
  const columns: TableSpec<Group>["columns"] = [
    { header: "Group", value: ({ factors }) => nameOfGroup(factors) },
    { header: "Verdict", value: ({ verdict }) => (verdict.pending ? "" : VERDICT_NAMES[verdict.level]) },
    ...COEFFICIENT_NAMES.map((name) => ({
      header: name,
      unit: unitOfCoefficient(name),
      value: (group: Group) => group.coefficients[name],
      interval: (group: Group) => group.intervals[name],
    })),
  ];
  return { title: "Coefficients of each group", columns, rows: groups };
}

/** For reading: each value with half of its interval. */
export function withIntervals<Row>(spec: TableSpec<Row>): TableSpec<Row> {
  const columns = spec.columns.map(({ interval, ...column }) => {
    const value = (row: Row): string => {
      const [middle, ends] = [column.value(row) as number | null, interval?.(row)];
      if (!ends || !(ends[1] > ends[0])) return formatNumber(middle);
      const half = (ends[1] - ends[0]) / 2;
      const decimals = Math.max(0, Math.min(3, 1 - Math.floor(Math.log10(half))));
      return `${formatFixed(middle, decimals)}\u00a0±\u00a0${formatFixed(half, decimals)}`;
    };
    return interval ? { ...column, value } : column;
  });
  return { ...spec, columns };
}

export const RATIO_COLUMNS: TableSpec<Pick<Ratio, "ratio" | "interval">>["columns"] = [
  { header: "Ratio", unit: "", decimals: 3, value: ({ ratio }) => ratio, interval: ({ interval }) => interval },
  {
    header: "95 % from",
    unit: "",
    decimals: 3,
    value: ({ interval }) => interval?.[0],
    interval: ({ interval }) => interval,
  },
  { header: "to", unit: "", decimals: 3, value: ({ interval }) => interval?.[1], interval: ({ interval }) => interval },
];

/** Of a long series, only the last is set against the first. */
export function ratioTable({ factor, first, ratios }: Difference): TableSpec<Ratio> {
  const columns: TableSpec<Ratio>["columns"] = [
    { header: "Level", value: ({ level }) => nameOfLevel(factor, level) },
    { header: "Coefficient", value: ({ coefficient }) => coefficient },
    ...RATIO_COLUMNS,
  ];
  return {
    title: `Ratios to ${nameOfLevel(factor, first)}`,
    columns,
    rows: ratios.length > 6 * 5 ? ratios.slice(-6) : ratios,
  };
}

const unitOfVariable = (name: string): string => (name === SPEED ? "m/min" : name === EDGE ? "°" : unitOfFactor(name));

const signed = (value: number): string => `${value < 0 ? "−" : "+"} ${formatNumber(Math.abs(value))}`;

function describeVariable({ name, centre, range, exponent }: Variable, symbol: string): string {
  const [at, low, high] = [centre, ...range].map((value) => formatNumber(value));
  const m = formatNumber(exponent, 3).replace("-", "−");
  const cos = exponent === 1 ? "cos" : `cos^${m}`;
  const ofSpeed = exponent ? `((v/${at})^${m} − 1)/(${m})` : `ln(v/${at})`;
  const [formula, own] =
    name === SPEED
      ? [ofSpeed, "v"]
      : name === EDGE
        ? [`${cos} κ − ${cos} ${at}°`, "κ"]
        : [`${name} ${signed(-centre)}`, name];
  return `${symbol} = ${formula}, for ${own} from ${low} to ${inMillimetres(Number(high), unitOfVariable(name)).trim()}`;
}

/** Each coefficient that varies, as a formula in mm, m/min and N. */
function describeFunctions({ solution, terms = [] }: FittedModel): string {
  const variables = variablesOf(terms);
  const symbolOf = (v: number): string => (variables.length > 1 ? `u${"₁₂₃₄₅₆₇₈"[v]}` : "u");
  const formulas = COEFFICIENT_NAMES.flatMap((name, j) => {
    const parts = variables.flatMap((variable, v) =>
      ["", "²", "³"].flatMap((raised, p) => {
        const factor = sum(
          terms.map((term, t) =>
            term.variable.name === variable.name && term.power === p + 1 ? solution[6 + t] * term.along[j] : 0,
          ),
        );
        return factor === 0 ? [] : `${signed(factor)}·${symbolOf(v)}${raised}`;
      }),
    );
    return parts.length > 0 ? [`${name} = ${formatNumber(solution[j])} ${parts.join(" ")}`] : [];
  });
  return `${formulas.join("; ")}. Here ${variables.map((each, v) => describeVariable(each, symbolOf(v))).join("; and ")}.`;
}

/** The groups' functions, or where they have none those of all runs together. */
export function functionFacts({ groups = [], model }: Pick<Calibration, "groups" | "model">): Fact[] {
  const own = groups.flatMap((group): Fact[] =>
    group.model?.terms ? [[`Functions in ${nameOfGroup(group.factors)}`, describeFunctions(group.model)]] : [],
  );
  const isNews = variablesOf(model.terms).some(
    ({ name }) => !groups.some((group) => group.model?.terms?.some(({ variable }) => variable.name === name)),
  );
  return [
    ...own,
    ...(isNews ? [[groups.length > 0 ? "Functions of all runs" : "Functions", describeFunctions(model)] as Fact] : []),
  ];
}

/** Where a table's coefficients hold, if they vary. */
export function describeCentres(
  { groups, model }: Pick<Calibration, "groups" | "model">,
  length = inMillimetres,
): string {
  const terms = groups ? groups.flatMap((group) => group.model?.terms ?? []) : model.terms;
  const centres = variablesOf(terms).map(
    ({ name, centre }) =>
      `${name === SPEED ? "" : name === EDGE ? "κ " : `${name} `}${length(centre, unitOfVariable(name), 3).trim()}`,
  );
  return centres.length > 0 ? `These coefficients hold at ${centres.join(" and ")}.` : "";
}
