import { type TextColumn, type TextSettings, textSettingsSchema } from "./settings.js";
import {
  columnByLabel,
  type Delimiter,
  type Field,
  guessDelimiter,
  lineBody,
  parseNumber,
  splitFields,
} from "./layout.js";
import { medianStep, ticksPerSecond } from "./stamps.js";

function commonest<Item>(items: Item[], keyOf: (item: Item) => string): Item[] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    groups.set(keyOf(item), group);
    group.push(item);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

/** Text that sticks to the last number of most lines. */
function findEndMarker(lines: string[]): string | undefined {
  const tails = lines.map((line) => /\d([^\d,; \t][^\d]{0,19})$/.exec(line.slice(-21))?.[1] ?? "");
  return commonest(tails, (tail) => tail)[0] || undefined;
}

/** A counter rises by one; a clock rises steadily by anything else. A force does neither for long. */
function stampKind(values: number[]): "n" | "t" | undefined {
  const step = medianStep(values);
  if (!(step > 0)) return undefined;
  const steps = values.slice(1).map((value, i) => value - values[i]);
  const mostly = (test: (other: number) => boolean): boolean => steps.filter(test).length >= 0.9 * steps.length;
  if (mostly((other) => other === 1)) return "n";
  return mostly((other) => other >= 0.49 * step && other <= 2.01 * step) ? "t" : undefined;
}

function nameColumns(rows: Field[][], numbers: number[][]): TextColumn[] {
  const columns: (TextColumn | undefined)[] = [];
  rows[0].forEach(({ label }, field) => {
    const column = Number.isNaN(numbers[field][0]) ? "-" : (columnByLabel(label) ?? stampKind(numbers[field]));
    columns.push(column && columns.includes(column) ? "-" : column);
  });
  const eightChannels = columns.filter((column) => !column).length === 8;
  const axes = (["x", "y", "z"] as const).filter((axis) => !columns.includes(axis));
  return columns.map((column) => column ?? (eightChannels ? "in" : (axes.shift() ?? "-")));
}

/** The roundest number within the error of a measurement. */
function roundRate(measured: number, error: number): number {
  const rounded = [1, 2, 3, 4].map((digits) => Number(measured.toPrecision(digits)));
  return rounded.find((rate) => Math.abs(rate / measured - 1) <= error) ?? rounded[3];
}

function rateByClock(times: number[], linesPerSecond: number): number {
  const step = medianStep(times);
  const steps = times.slice(1).map((time, i) => time - times[i]);
  const regular = steps.filter((other) => other > 0 && other <= 2.01 * step);
  const mean = regular.reduce((sum, other) => sum + other, 0) / regular.length;
  return ticksPerSecond(mean, linesPerSecond) / mean;
}

/** The format and rate that explain most of these lines, if they hold numbers at all. */
export function proposeFormat(
  lines: string[],
  linesPerSecond: number,
): Pick<TextSettings, "rate" | "columns" | "delimiter" | "endMarker"> | undefined {
  const endMarker = findEndMarker(lines);
  const split = lines.map((line): { delimiter: Delimiter; fields: Field[] } => {
    const body = lineBody(line, endMarker);
    const delimiter = guessDelimiter(body);
    return { delimiter, fields: splitFields(body, delimiter) };
  });
  const alike = commonest(split, ({ delimiter, fields }) =>
    [delimiter, ...fields.map(({ label, text }) => (Number.isNaN(parseNumber(text)) ? "-" : label))].join(),
  );
  if (alike.length < 3 || alike.length < lines.length / 2) return undefined;
  const rows = alike.map(({ fields }) => fields);
  const numbers = rows[0].map((_, field) => rows.map((row) => parseNumber(row[field].text)));
  const columns = nameColumns(rows, numbers);
  if (!textSettingsSchema.shape.columns.safeParse(columns).success) return undefined;
  const byClock = columns.includes("t") ? rateByClock(numbers[columns.indexOf("t")], linesPerSecond) : NaN;
  const rate = byClock > 0 ? roundRate(byClock, 0.001) : roundRate(linesPerSecond, 0.01);
  return { rate, columns, delimiter: alike[0].delimiter, ...(endMarker && { endMarker }) };
}
