// Finds the table of samples on a sheet, wherever it starts, and reads its cells as numbers.
import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import { isSetting, recogniseHeader } from "../table/header.js";
import { checkColumnCount, LIMITS } from "../table/limits.js";
import { rowChunks } from "../table/row-chunks.js";
import type { FileTable, ReadContext } from "../table/table-reader.js";
import { isMissing, isNumber, parseClock, parseNumber, quote } from "../table/cells.js";
import { type Cell, cellName, type SheetRow } from "./workbook.js";

/** How many rows of numbers are looked at to tell which columns the table has. */
const LOOK_AHEAD = 64;
const LONGEST_FOOTER = 10;
/** Such as `(12.5)`, `12.5-` and `12.5 N`. */
const DECORATED_NUMBER = /^[(−+-]?\d[\d.,]*(e[+-]?\d+)?\s*(\)|-|%|\p{L}{1,3})$/iu;
const DAY = 86_400;

function secondsIn(cell: Cell | undefined): number | undefined {
  return typeof cell === "object" ? cell.days * DAY : typeof cell === "string" ? parseClock(cell) : undefined;
}

/** Also what is meant as one but cannot be read, so that its column is refused and not dropped as remarks. */
const isValue = (cell: Cell | undefined): boolean =>
  cell !== undefined &&
  (typeof cell !== "string" || isNumber(cell) || parseClock(cell) !== undefined || DECORATED_NUMBER.test(cell));
const isWord = (cell: Cell | undefined): boolean => typeof cell === "string" && !isValue(cell) && !isMissing(cell);
const textOf = (cell: Cell | undefined): string => String(typeof cell === "object" ? cell.days : (cell ?? ""));

function holdsSamples({ cells }: SheetRow): boolean {
  const filled = cells.filter(() => true);
  return filled.filter(isValue).length > filled.filter(isWord).length && !isSetting([textOf(filled[0]), ""]);
}

/** Reads one column's cell of a row. Undefined stands for a word. */
type ColumnReader = (row: SheetRow) => number | undefined;

function columnReader(sheet: string, column: number, first: Cell | undefined, context: ReadContext): ColumnReader {
  const origin = secondsIn(first);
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
    if (seconds !== undefined && origin !== undefined) return Math.round((seconds - origin) * 1e6) / 1e6;
    if (typeof cell !== "string") {
      note("number", where);
      return Number(cell);
    }
    if (!isNumber(cell)) throw new InputError(`${where()}, ${quote(cell)}, is not a plain number. Make it one.`);
    const pointed = parseNumber(cell, ".");
    if (/[.,]/.test(cell)) note(pointed === undefined ? "," : ".", where);
    return pointed ?? parseNumber(cell, ",");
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
export function sheetTable(name: string, rows: Iterator<SheetRow>, context: ReadContext): FileTable | undefined {
  const head: SheetRow[] = [];
  const candidates: SheetRow[] = [];
  while (candidates.length < LOOK_AHEAD && head.length < LIMITS.headerLines) {
    const { value: row, done } = rows.next();
    if (done) break;
    checkColumnCount(row.cells.length);
    head.push(row);
    if (holdsSamples(row)) candidates.push(row);
  }
  if (candidates.length === 0) return undefined;

  // A lone number or date above the table is no sample.
  const widths = candidates.map(({ cells }) => cells.filter(isValue).length);
  const usualWidth = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  const samples = candidates.slice(widths.findIndex((width) => width * 2 > usualWidth));
  const start = head.indexOf(samples[0]);
  const used = Array.from({ length: LIMITS.columns }, (_, column) => column).filter((column) => {
    const cells = samples.map((row) => row.cells[column]);
    return cells.filter(isValue).length > cells.filter(isWord).length;
  });
  if (used.length === 0) return undefined;
  for (const { number, cells } of samples) {
    const stray = cells.findIndex((cell, column) => isValue(cell) && !used.includes(column));
    if (stray < 0) continue;
    const message = `The column of cell ${cellName(stray, number)} of sheet ${quote(name)} was left out: it is mostly words.`;
    context.warn(warning("left-out", message));
    break;
  }
  const firstValues = used.map((column) => samples.map((row) => row.cells[column]).find(isValue));
  const readers = used.map((column, i) => columnReader(name, column, firstValues[i], context));

  const width = used[used.length - 1] + 1 - used[0];
  const above = head.slice(0, start).map(({ cells }) => Array.from(cells, textOf));
  const { columns } = recogniseHeader(
    above.map((cells) => cells.slice(used[0], used[0] + width)),
    width,
  );
  const { rate, statedSamples } = recogniseHeader(above, width);

  function* tableRows(): Generator<SheetRow> {
    yield* head.slice(start);
    for (let row = rows.next(); !row.done; row = rows.next()) yield row.value;
  }
  return {
    name,
    rate,
    statedSamples,
    columns: used.map((column, i) => {
      const described = columns[column - used[0]];
      return secondsIn(firstValues[i]) === undefined ? described : { name: described.name, unit: "s" };
    }),
    chunks: rowChunks(withoutFooter(name, tableRows(), used, readers, context), used.length),
  };
}
