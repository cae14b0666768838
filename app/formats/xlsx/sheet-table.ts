// Finds the table of samples on a sheet, wherever it starts, and reads its cells as numbers.
import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import { isSetting } from "../table/header.js";
import { layoutOf } from "../text/layout.js";
import { checkColumnCount, LIMITS } from "../table/limits.js";
import { statedIn } from "../table/stated.js";
import { rowChunks } from "../table/row-chunks.js";
import type { FileTable, ReadContext, ReadHints } from "../table/table-reader.js";
import { isMissing, isNumber, parseNumber, quote } from "../../../native-bridge/samples/cells.js";
import { isForce, nameAndUnit, roleFromName } from "../../../native-bridge/samples/headings.js";
import { plainShape, readField } from "../../../native-bridge/samples/fields.js";
import { prefixWarning, withPrefix } from "../../../native-bridge/samples/line-rules.js";
import { DAY, parseClock, runOn } from "../../../native-bridge/samples/time-of-day.js";
import { unitRatio } from "../../../native-bridge/samples/units.js";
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

const namesForce = (cell: Cell | undefined): boolean =>
  isWord(cell) && isForce(roleFromName(nameAndUnit(textOf(cell))));
const mostlyValues = ({ cells }: SheetRow): boolean =>
  cells.filter(isValue).length > cells.filter(isWord).length && !isSetting([textOf(cells.find(() => true))]);

/** Reads one column's cell of a row. Undefined stands for a word. */
type ColumnReader = (row: SheetRow) => number | undefined;

function columnReader(sheet: string, column: number, first: Cell | undefined, context: ReadContext): ColumnReader {
  const origin = secondsIn(first);
  const { unit } = readField(textOf(first));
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
    last = { number: row.number, labelled: labelled || (last.labelled && last.number > 0) };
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
  // An empty row stands first, since no sheet has lost the beginning of its first line.
  const head: SheetRow[] = [{ number: 0, cells: [] }];
  const { namesRow = 0, unitsRow = 0, dataRow = Math.max(namesRow, unitsRow) + 1 } = given;
  for (let samples = 0; samples < LOOK_AHEAD && head.length < LIMITS.headerLines;) {
    const { value: row, done } = rows.next();
    if (done) break;
    checkColumnCount(row.cells.length);
    if (row.number >= dataRow || head.length < LIMITS.headerLines / 2 || [namesRow, unitsRow].includes(row.number))
      head.push(row);
    if (row.number >= dataRow && mostlyValues(row)) samples++;
  }
  const names = head.filter(({ cells }) => cells.filter(namesForce).length > 1);
  const numeric = head.filter(
    (row) => row.number >= dataRow && (names.length > 0 ? row.cells.some(isValue) : mostlyValues(row)),
  );
  if (numeric.length === 0) return undefined;

  // The rows are laid out as a text's are. A sheet leaves its empty rows out, so a row's number is not its place.
  const left = Math.min(
    ...[...names, ...numeric.slice(numeric.length >> 1)].map(({ cells }) =>
      cells.findIndex((cell) => cell !== undefined),
    ),
  );
  const texts = head.map(({ cells }) => Array.from(cells, (cell) => textOf(cell).replaceAll(/[\t\r\n"]/g, " ")));
  const width = Math.max(...texts.map(({ length }) => length)) - left;
  const lines = texts.map((cells) => Array.from({ length: width }, (_, i) => cells[left + i] ?? "").join("\t"));
  const placeOf = (row?: number): number | undefined => row && head.findIndex(({ number }) => number === row) + 1;
  const numberOf = (place = 0): number => head[place - 1]?.number ?? 0;
  const places = {
    namesRow: placeOf(given.namesRow),
    unitsRow: placeOf(given.unitsRow),
    dataRow: given.dataRow && head.indexOf(numeric[0]) + 1,
  };
  const nameOfLine = (place: number): string => `Row ${numberOf(place)} of sheet ${quote(name)}`;
  const layout = layoutOf(lines, { ...places, nameOfLine }, context.warn, plainShape("\t"));
  if (!layout) return undefined;

  const { header, headerLines: start, format } = layout;
  const samples = head.slice(start);
  const firstValue = (column: number): Cell | undefined => samples.map(({ cells }) => cells[column]).find(isValue);
  const all = header.columns.map((column, i) => ({ ...column, at: left + i, first: firstValue(left + i) }));
  // What only looks like a number is refused, and not dropped as remarks.
  const used = all.filter(
    ({ at }, i) =>
      format.kinds[i] === "number" ||
      samples.filter(({ cells }) => isValue(cells[at])).length >
        samples.filter(({ cells }) => isWord(cells[at])).length,
  );
  const skipped = all.filter((column) => !used.includes(column) && (column.name || column.first !== undefined));
  if (skipped.length > 0) {
    const called = skipped.map((column) => column.name || cellName(column.at, samples[0].number)).join(", ");
    context.warn(
      warning(
        "left-out",
        `These columns of sheet ${quote(name)} start empty or are mostly words, and were left out: ${called}.`,
      ),
    );
  }
  function* tableRows(): Generator<SheetRow> {
    yield* samples;
    for (let row = rows.next(); !row.done; row = rows.next()) yield row.value;
  }
  const readers = used.map(({ at, first }) => columnReader(name, at, first, context));
  return {
    name,
    ...statedIn(texts.slice(0, start)),
    rows: { namesRow: numberOf(header.namesRow), unitsRow: numberOf(header.unitsRow), dataRow: numberOf(start + 1) },
    columns: used.map(({ name, unit, first }) => ({ name, unit: secondsIn(first) === undefined ? unit : "s" })),
    chunks: rowChunks(
      withoutFooter(
        name,
        tableRows(),
        used.map(({ at }) => at),
        readers,
        context,
      ),
      used.length,
    ),
  };
}
