// A part's figures and tables, for the screen, the report and the command line alike.
import type { ComparedStretch, PartAnalysis } from "../../calibration/fit/stretches.js";
import { linesText, type MarkedStretch, marksIn } from "../../calibration/part/marks.js";
import type { PartResult, PathColumns, PrintedStep } from "../contract/part.js";
import type { TableSpec } from "./calibration-tables.js";
import type { Fact } from "./calibration-text.js";
import { inMillimetres } from "./conditions-text.js";
import { type Cell, tableToCsv } from "./csv-table.js";
import { formatFixed, formatNumber } from "./numbers.js";
import { MARK_NAMES } from "./part-plots.js";
import { largestOf } from "./path-columns.js";
import { AXIS_LABELS } from "./plot.js";

/** Such as "10 min 50 s". */
function describeDuration(seconds: number): string {
  const whole = Math.round(seconds);
  return whole < 100 ? `${formatNumber(seconds, 3)} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

export function partFacts({ path, length, seconds, removed }: PartResult, quantity = inMillimetres): Fact[] {
  const largest = (values: Float32Array, unit: string): string => {
    const step = largestOf(values);
    return values[step] > 0 ? `${quantity(values[step], unit, 3)}, line ${path.line[step]}` : "none";
  };
  return [
    ["Feed moves", `${quantity(length, "mm", 5)} in ${describeDuration(seconds)}`],
    ["Removed", quantity(removed, "mm³", 4)],
    ["Largest peak force", largest(path.resultant, "N")],
    ["Largest mean torque", largest(path.torque, "N·m")],
    ["Largest mean power", largest(path.power, "W")],
  ];
}

const percent = (share: number): string => `${formatFixed(100 * share, 1)} %`;

/** `error` is in percent. */
export function recordingFacts(
  laid: Pick<PartAnalysis, "start" | "override" | "slowing" | "spindleRatio">,
  error: number | null,
): Fact[] {
  return [
    ["First cut at", `${formatFixed(laid.start, 2)} s`],
    ["Feed override", percent(laid.override)],
    ...(laid.spindleRatio === 1 ? [] : [["Spindle override", percent(laid.spindleRatio)] as Fact]),
    ["Time lost in corners", percent(Math.max(0, laid.slowing))],
    ["Error of the mean forces", error === null ? "not known" : `${formatFixed(error, 1)} % RMS`],
  ];
}

const placeColumns: TableSpec<Pick<MarkedStretch, "lines" | "distance">>["columns"] = [
  { header: "Lines", value: ({ lines }) => linesText(lines) },
  { header: "From", unit: "mm", decimals: 1, value: ({ distance }) => distance[0] },
  { header: "To", unit: "mm", decimals: 1, value: ({ distance }) => distance[1] },
];

export function markTable(rows: MarkedStretch[]): TableSpec<MarkedStretch> {
  return {
    title: "Marked stretches",
    rows,
    columns: [{ header: "Mark", value: ({ mark }) => MARK_NAMES[mark] }, ...placeColumns],
  };
}

export function stretchTable<Row extends ComparedStretch & { predictedPeak?: number[] }>(rows: Row[]): TableSpec<Row> {
  const force = (header: string, value: (row: Row) => Cell): TableSpec<Row>["columns"][0] => ({
    header,
    unit: "N",
    decimals: 1,
    value,
  });
  const means = AXIS_LABELS.flatMap((label, axis) => [
    force(label, ({ mean }) => mean[axis]),
    force(`Model ${label}`, ({ predictedMean }) => predictedMean[axis]),
  ]);
  const peakError = ({ peak, predictedPeak }: Row): Cell => {
    const axis = largestOf(peak.map((each) => each ?? 0));
    return predictedPeak && peak[axis] ? 100 * (predictedPeak[axis] / peak[axis] - 1) : null;
  };
  return {
    title: "Errors of each stretch",
    rows,
    columns: [
      ...placeColumns,
      ...means,
      { header: "Mean error", unit: "%", decimals: 1, value: ({ meanVectorError }) => meanVectorError },
      ...(rows[0]?.predictedPeak ? [{ header: "Peak error", unit: "%", decimals: 1, value: peakError }] : []),
    ],
  };
}

const vectorOf = (values: Float32Array, step: number): number[] =>
  [0, 1, 2].map((axis) => rounded(values[3 * step + axis]));
/** Single precision has seven digits. */
const rounded = (value: number): number => Number(value.toPrecision(7));

/** A step as `program --json` prints it. JSON writes what is not known as null. */
export function stepOf(path: PathColumns, step: number): PrintedStep {
  const { time, measured, expected, marks } = path;
  return {
    line: path.line[step],
    distance: path.distance[step],
    at: vectorOf(path.at, step),
    mean: vectorOf(path.mean, step),
    peak: vectorOf(path.peak, step),
    torque: rounded(path.torque[step]),
    power: rounded(path.power[step]),
    ...(marks[step] && { marks: marksIn(marks[step]) }),
    ...(time &&
      measured &&
      expected && { time: time[step], measured: vectorOf(measured, step), expected: vectorOf(expected, step) }),
  };
}

export function pathToCsv(path: PathColumns): string {
  const forces = (kind: string): string[] => AXIS_LABELS.map((label) => `${kind} ${label} [N]`);
  const header = [
    ...[
      "Line",
      "Distance [mm]",
      "X [mm]",
      "Y [mm]",
      "Z [mm]",
      ...forces("Mean"),
      ...forces("Peak"),
      "Torque [N·m]",
      "Power [W]",
    ],
    ...(path.time ? ["Time [s]", ...forces("Measured"), ...forces("Expected")] : []),
    "Marks",
  ];
  const rows = Array.from(path.line, (_, step) => {
    const { marks = [], ...numbers } = stepOf(path, step);
    return [...Object.values(numbers).flat(), marks.join(" ")];
  });
  return tableToCsv(header, rows);
}
