import { significant } from "../../../calibration/numbers.js";
import { numberIn } from "../../samples/cells.js";
import { commonest, type Field } from "../../samples/fields.js";
import { guessLayout } from "../../samples/guess-layout.js";
import { clockPace, stampKind, ticksPerSecond } from "../../samples/pace.js";
import { isStartUp } from "../../samples/start-up.js";
import { parseClock } from "../../samples/time-of-day.js";
import { isUsualUnit, prefixPower } from "../../samples/units.js";
import { columnByLabel, DELIMITERS } from "./column-checks.js";
import { type TextColumn, type TextSettings, textSettingsSchema } from "./settings.js";

/** Text that sticks to the last number of most lines, and is no unit. */
function findEndMarker(lines: string[]): string | undefined {
  const tails = lines.map((line) => /\d([^\d,; \t][^\d]{0,19})$/.exec(line.slice(-21))?.[1] ?? "");
  const [tail = ""] = commonest(tails, (tail) => tail);
  return tail === "" || isUsualUnit(tail) || prefixPower(tail) ? undefined : tail;
}

function nameColumns(fields: Field[], numbers: number[][]): TextColumn[] {
  const columns: (TextColumn | undefined)[] = [];
  numbers.forEach((values, i) => {
    const column = values.length === 0 ? "-" : (columnByLabel(fields[i]?.label ?? "") ?? stampKind(values));
    columns.push(column && columns.includes(column) ? "-" : column);
  });
  const eightChannels = columns.filter((column) => !column).length === 8;
  const axes = (["x", "y", "z"] as const).filter((axis) => !columns.includes(axis));
  return columns.map((column) => column ?? (eightChannels ? "in" : (axes.shift() ?? "-")));
}

/** The roundest number within the error of a measurement. */
function roundRate(measured: number, error: number): number {
  const rounded = [1, 2, 3, 4].map((digits) => significant(measured, digits));
  return rounded.find((rate) => Math.abs(rate / measured - 1) <= error) ?? rounded[3];
}

function rateByClock(times: number[], linesPerSecond: number): number {
  const { step } = clockPace(times);
  return ticksPerSecond(step, linesPerSecond) / step;
}

/** The format and rate that explain most of these lines, if they hold numbers at all. */
export function proposeFormat(
  lines: string[],
  linesPerSecond: number,
): Pick<TextSettings, "rate" | "columns" | "delimiter" | "endMarker"> | undefined {
  const endMarker = findEndMarker(lines);
  const samples = lines.filter((line) => !isStartUp(line));
  const layout = guessLayout(samples, { close: endMarker });
  if (!layout || layout.rows.length < Math.max(3, samples.length / 2)) return undefined;
  const { shape, rows, kinds } = layout;
  const numbers = kinds.map((kind, i) => {
    const texts = kind === "text" ? [] : rows.map(({ fields }) => fields[i]?.text ?? "");
    return texts.map((text) => parseClock(text) ?? numberIn(text)).filter(Number.isFinite);
  });
  const columns = nameColumns(rows[0].fields, numbers);
  if (!textSettingsSchema.shape.columns.safeParse(columns).success) return undefined;
  const byClock = columns.includes("t") ? rateByClock(numbers[columns.indexOf("t")], linesPerSecond) : NaN;
  const rate = byClock > 0 ? roundRate(byClock, 0.001) : roundRate(linesPerSecond, 0.01);
  const delimiter = (Object.keys(DELIMITERS) as (keyof typeof DELIMITERS)[]).find(
    (name) => DELIMITERS[name] === shape.separator,
  );
  return { rate, columns, delimiter: delimiter ?? "auto", ...(endMarker && { endMarker }) };
}
