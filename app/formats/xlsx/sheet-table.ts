// Finds the table of samples on a sheet, wherever it starts, and reads its cells as numbers.
import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import { isSetting, recogniseHeader, strangeUnit } from "../table/header.js";
import { checkColumnCount, LIMITS } from "../table/limits.js";
import { statedIn } from "../table/stated.js";
import { rowChunks } from "../table/row-chunks.js";
import type { FileTable, ReadContext, ReadHints } from "../table/table-reader.js";
import { isMissing, isNumber, parseNumber, quote } from "../../../native-bridge/samples/cells.js";
import { isForce, nameAndUnit, roleFromName } from "../../../native-bridge/samples/headings.js";
import { type Field, readField } from "../../../native-bridge/samples/fields.js";
import { prefixWarning, withPrefix } from "../../../native-bridge/samples/line-rules.js";
import { DAY, parseClock, runOn } from "../../../native-bridge/samples/time-of-day.js";
import { unitRatio } from "../../../native-bridge/samples/units.js";
import { countSettings } from "../../../native-bridge/samples/start-up.js";
import { type Cell, cellName, type SheetRow } from "./workbook.js";

/** How many rows of numbers are looked at to tell which columns the table has. */
const LOOK_AHEAD = 64;
const LONGEST_FOOTER = 10;
/** Such as `(12.5)`, `12.5-` and `12.5 N`. */
const DECORATED_NUMBER = /^[(−+-]?\d[\d.,]*(e[+-]?\d+)?\s*(\)|-|%|\p{L}{1,3})$/iu;

function secondsIn(cell: Cell | undefined): number | undefined {
  return typeof cell === "object" ? cell.days * DAY : typeof cell === "string" ? parseClock(cell) : undefined;
}

/** Also what is meant as one but cannot be read, so that its column is refused and not dropped as remarks. */
const isValue = (cell: Cell | undefined): boolean =>
  cell !== undefined &&
  (typeof cell !== "string" || isNumber(cell) || parseClock(cell) !== undefined || DECORATED_NUMBER.test(cell));
const isWord = (cell: Cell | undefined): boolean => typeof cell === "string" && !isValue(cell) && !isMissing(cell);
export const textOf = (cell: Cell | undefined): string => String(typeof cell === "object" ? cell.days : (cell ?? ""));

const unitIn = (cell: Cell | undefined): string => (typeof cell === "string" ? readField(cell).unit : "");

const roleOf = (cell: Cell | undefined): string | undefined =>
  isWord(cell) ? roleFromName(nameAndUnit(textOf(cell))) : undefined;

/** Whether the time and the forces hold values and no words, whatever stands beside them. */
function fillsRoles({ cells }: SheetRow, roles: (string | undefined)[]): boolean {
  const own = cells.filter((_, i) => roles[i] === "t" || isForce(roles[i]));
  return own.some(isValue) && !own.some(isWord) && !isSetting([textOf(cells.find(() => true)), ""]);
}

function holdsSamples({ cells }: SheetRow): boolean {
  const filled = cells.filter(() => true);
  return filled.filter(isValue).length > filled.filter(isWord).length && !isSetting([textOf(filled[0]), ""]);
}

/** Reads one column's cell of a row. Undefined stands for a word. */
type ColumnReader = (row: SheetRow) => number | undefined;

function columnReader(sheet: string, column: number, first: Cell | undefined, context: ReadContext): ColumnReader {
  const origin = secondsIn(first);
  const unit = unitIn(first);
  let [last, prefixSaid] = [origin, false];
  const seen = new Set<string>();
  const note = (spelling: string, where: () => string): void => {
    if (seen.has(spelling) || seen.add(spelling).size === 1) return;
    if (seen.has(".") && seen.has(",")) {
      throw new InputError(
        `${where()} has another decimal mark than the cells above it. Convert the column to numbers.`,
      );
    }
    context.warn(
      warning(
        "mixed-cells",
        `${where()}: this column mixes numbers with numbers stored as text, as happens when Excel opens a file with the wrong decimal mark and reads 1.234 as 1234.`,
      ),
    );
  };
  return ({ number, cells }) => {
    const cell = cells[column];
    const where = (): string => `Cell ${cellName(column, number)} of sheet ${quote(sheet)}`;
    if (cell === undefined || (typeof cell === "string" && isMissing(cell))) return NaN;
    if (isWord(cell)) return undefined;
    const seconds = secondsIn(cell);
    if ((seconds === undefined) !== (origin === undefined)) {
      throw new InputError(
        `${where()}: this column mixes dates and numbers. Excel may have turned a value such as 12.5 into a date; import the original text file.`,
      );
    }
    // A day count of today's size resolves no better than a microsecond.
    if (seconds !== undefined && origin !== undefined)
      return Math.round(((last = runOn(seconds, last)) - origin) * 1e6) / 1e6;
    if (typeof cell !== "string") {
      note("number", where);
      return Number(cell);
    }
    const field = readField(cell);
    const pointed = parseNumber(field.text, ".");
    const value = (pointed ?? parseNumber(field.text, ",") ?? NaN) * (unitRatio(field.unit, unit) ?? NaN);
    if (Number.isNaN(value)) throw new InputError(`${where()}, ${quote(cell)}, is not a plain number. Make it one.`);
    // Excel keeps a number with a prefix as text, and the plain ones round it as numbers.
    if (field.prefix && !prefixSaid) context.warn(prefixWarning(field, value));
    prefixSaid ||= field.prefix !== undefined;
    if (field.prefix) return withPrefix(value, field.prefix);
    if (/[.,]/.test(cell)) note(pointed === undefined ? "," : ".", where);
    return value;
  };
}

/** Words below the samples end the table. So do a few last rows that alone have a label to their left, such as "Mean". */
function* withoutFooter(
  sheet: string,
  rows: Iterable<SheetRow>,
  used: number[],
  readers: ColumnReader[],
  context: ReadContext,
): Generator<number[]> {
  const held: number[][] = [];
  let last = { number: 0, labelled: true };
  let firstWord: string | undefined;
  for (const row of rows) {
    if (used.every((column) => row.cells[column] === undefined)) continue;
    const values = readers.map((read) => read(row));
    if (!values.every((value) => value !== undefined)) {
      const column = used[values.findIndex((value) => value === undefined)];
      firstWord ??= `${cellName(column, row.number)} of sheet ${quote(sheet)}, ${quote(textOf(row.cells[column]))},`;
      continue;
    }
    const labelled = row.cells.slice(0, used[0]).some(isWord);
    if (held.push(values) <= LONGEST_FOOTER && labelled && !last.labelled) continue;
    if (firstWord) throw new InputError(`Cell ${firstWord} is not a number. Mend or remove it.`);
    yield* held.splice(0);
    last = { number: row.number, labelled };
  }
  if (firstWord || held.length > 0) {
    const message = `What stands below row ${last.number} of sheet ${quote(sheet)} was left out: it holds words.`;
    context.warn(warning("left-out", message));
  }
}

/** Undefined for a sheet with no table of numbers. */
export function sheetTable(
  name: string,
  rows: Iterator<SheetRow>,
  context: ReadContext,
  given: ReadHints = {},
): FileTable | undefined {
  const head: SheetRow[] = [];
  const candidates: SheetRow[] = [];
  const { namesRow = 0, unitsRow = 0, dataRow = Math.max(namesRow, unitsRow) + 1 } = given;
  let [names, roles]: [SheetRow | undefined, (string | undefined)[]] = [undefined, []];
  while (candidates.length < LOOK_AHEAD && head.length < LIMITS.headerLines) {
    const { value: row, done } = rows.next();
    if (done) break;
    checkColumnCount(row.cells.length);
    if (row.number >= dataRow || head.length < LIMITS.headerLines / 2 || [namesRow, unitsRow].includes(row.number))
      head.push(row);
    if (row.cells.map(roleOf).filter(isForce).length > 1) [names, roles] = [row, row.cells.map(roleOf)];
    else if (row.number >= dataRow && (fillsRoles(row, roles) || holdsSamples(row))) candidates.push(row);
  }
  if (candidates.length === 0) return undefined;

  // A lone number or date above the table is no sample.
  const widths = candidates.map(({ cells }) => cells.filter(isValue).length);
  const usualWidth = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  // Rows of settings above the names may be mostly numbers too.
  const belowNames = candidates.findIndex(({ number }) => number > (names?.number ?? 0));
  const from = given.dataRow
    ? 0
    : widths.findIndex(
        (width, i) =>
          (width * 2 > usualWidth || (i >= belowNames && fillsRoles(candidates[i], roles))) &&
          (i >= belowNames || belowNames > 10),
      );
  const samples = candidates.slice(Math.max(from, 0));
  const asFields = ({ cells }: SheetRow): Field[] => Array.from(cells, (cell) => readField(textOf(cell)));
  for (const { number } of samples.splice(0, given.dataRow ? 0 : countSettings(samples.map(asFields)))) {
    context.warn(
      warning("left-out", `Row ${number} of sheet ${quote(name)} did not fit the rows below, and was left out.`),
    );
  }
  const start = head.indexOf(samples[0]);
  const count = (column: number, test: typeof isWord): number =>
    samples.filter((row) => test(row.cells[column])).length;
  const headed = (column: number): boolean =>
    names !== undefined && names.number < samples[0].number && isWord(names.cells[column]);
  // A channel may begin with a gap. Given roles count only the columns that show numbers, and the forces.
  const isSparse = (column: number): boolean =>
    headed(column) &&
    count(column, isValue) + count(column, isWord) === 0 &&
    (!given.columns || isForce(roles[column]));
  const all = [...new Array(LIMITS.columns).keys()];
  const used = all.filter((column) => count(column, isValue) > count(column, isWord) || isSparse(column));
  if (used.length === 0) return undefined;
  const skipped = all.filter((column) => !used.includes(column) && (count(column, isValue) > 0 || headed(column)));
  if (skipped.length > 0) {
    const called = skipped.map((column) =>
      headed(column) ? textOf(names?.cells[column]) : cellName(column, samples[0].number),
    );
    context.warn(
      warning(
        "left-out",
        `These columns of sheet ${quote(name)} are mostly words, and were left out: ${called.join(", ")}.`,
      ),
    );
  }
  const firstValues = used.map((column) => samples.map((row) => row.cells[column]).find(isValue));
  const readers = used.map((column, i) =>
    isSparse(column) && !isForce(roles[column])
      ? ({ cells }: SheetRow) => (typeof cells[column] === "number" ? cells[column] : NaN)
      : columnReader(name, column, firstValues[i], context),
  );

  const width = used[used.length - 1] + 1 - used[0];
  const above = head.slice(0, start).map(({ cells }) => Array.from(cells, textOf));
  // A sheet leaves its empty rows out, so a row's number is not its place.
  const placeOf = (row?: number): number | undefined => row && head.findIndex(({ number }) => number === row) + 1;
  const labels = above.map((cells) => cells.slice(used[0], used[0] + width));
  const header = recogniseHeader(labels, width, {
    namesRow: placeOf(given.namesRow),
    unitsRow: placeOf(given.unitsRow),
  });
  const strange = given.unitsRow === undefined && strangeUnit(labels, header);
  if (strange) context.warn(strange);
  const numberOf = (place = 0): number => head[place - 1]?.number ?? 0;

  function* tableRows(): Generator<SheetRow> {
    yield* head.slice(start);
    for (let row = rows.next(); !row.done; row = rows.next()) yield row.value;
  }
  return {
    name,
    ...statedIn(above),
    rows: { namesRow: numberOf(header.namesRow), unitsRow: numberOf(header.unitsRow), dataRow: samples[0].number },
    columns: used.map((column, i) => {
      const { name, unit } = header.columns[column - used[0]];
      return { name, unit: secondsIn(firstValues[i]) === undefined ? unitIn(firstValues[i]) || unit : "s" };
    }),
    chunks: rowChunks(withoutFooter(name, tableRows(), used, readers, context), used.length),
  };
}
