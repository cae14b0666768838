import { InputError } from "../../../calibration/input-error.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { type Header, isSetting, recogniseHeader } from "../table/header.js";
import { checkColumnCount } from "../table/limits.js";
import { isForce, roleFromName } from "../table/column-roles.js";
import { isKnownUnit } from "../table/units.js";
import { type DecimalMark, hasOpenQuote, isMissing, isNumber, parseClock, quote, splitCells } from "../table/cells.js";
import { commaSplitsNumbers } from "./comma-rows.js";
import { findDecimalMark } from "./decimal-mark.js";

export type CellKind = "number" | "clock" | "text";

/** How a delimited text is written, as its first lines show. */
export interface Layout {
  separator: string;
  /** Undefined while only whole numbers have been seen. */
  decimal: DecimalMark | undefined;
  /** Some number has both marks, as in `1,234.5`, so the other mark groups thousands. */
  grouped: boolean;
  /** The comma is both separator and decimal mark. */
  commaRows: boolean;
  kinds: CellKind[];
  /** A row with fewer fields than this has been cut short. */
  requiredFields: number;
  header: Header;
  /** The number of lines above the first row of numbers. */
  headerLines: number;
  /** The cells of the first rows of numbers. */
  rows: string[][];
}

const SEPARATORS = ["\t", ";", "|", ",", " "];

export const isComment = (line: string): boolean => /^\s*"?(#(?!N\/A|NV|[A-Z/0]+[!?])|%|\/\/)/.test(line);
const isValue = (cell: string): boolean => isNumber(cell) || parseClock(cell) !== undefined;
const namesAColumn = (cells: string[]): boolean =>
  !isSetting(cells) && recogniseHeader([cells], cells.length).columns.some(roleFromName);

function mostCommon<T>(items: T[]): T | undefined {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].reverse().sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** The separator under which the lines are most purely numbers; undefined for a single column. */
function findSeparator(lines: string[]): string | undefined {
  const counted = lines.filter((line) => !isComment(line));
  // A title such as "Test 3 of 5" must not outvote a column of numbers.
  let bestScore = counted.filter((line) => isNumber(line.trim()) && !line.includes(",")).length / 2;
  let best: string | undefined;
  for (const separator of SEPARATORS) {
    let score = 0;
    for (const line of counted.filter((line) => line.includes(separator))) {
      const cells = splitCells(line, separator).filter((cell) => !isMissing(cell));
      const values = cells.filter(isValue).length;
      if (values >= 2 && !isSetting(cells)) score += values / cells.length;
    }
    if (score > bestScore) [best, bestScore] = [separator, score];
  }
  return best;
}

function findKinds(rows: string[][], width: number): CellKind[] {
  return Array.from({ length: width }, (_, i) => {
    const cells = rows.map((row) => row[i] ?? "").filter((cell) => !isMissing(cell));
    if (cells.filter(isNumber).length * 2 >= cells.length) return "number";
    return cells.filter(isValue).length * 2 >= cells.length ? "clock" : "text";
  });
}

/** The index of the first row of samples, or -1. */
function findFirstRow(rows: string[][], kinds: CellKind[]): number {
  const numeric = kinds.flatMap((kind, i) => (kind === "text" ? [] : [i]));
  const holdsSamples = (cells: string[]): boolean => {
    const lead = cells[numeric[0]] ?? "";
    const filled = numeric.filter((i) => i < cells.length && (isValue(cells[i]) || isMissing(cells[i])));
    const mostlyFilled = filled.length * 2 > numeric.length;
    return mostlyFilled && (isValue(lead) || isMissing(lead)) && cells.some(isValue) && !isSetting(cells);
  };
  const first = rows.findIndex(holdsSamples);
  const names = rows.findIndex((cells) => !cells.some(isValue) && namesAColumn(cells));
  // A small table of conditions may stand above the names.
  const belowNames = rows.findIndex((cells, i) => i > names && holdsSamples(cells));
  if (names < 0 || belowNames < 0 || rows.slice(0, names).filter(holdsSamples).length > 5) return first;
  // The first samples may be lost ones, with little in their rows.
  const onlyValues = (cells: string[]): boolean => cells.every((cell) => isValue(cell) || /^(nan)?$/i.test(cell));
  let start = belowNames;
  while (start - 1 > names && onlyValues(rows[start - 1])) start--;
  return start;
}

/** Header lines are written more freely than rows: behind `#`, with another separator, or with spaces in a name. */
export function headerCells(line: string, separator: string, width: number): string[] {
  const text = line.replace(/^\s*(#|%|\/\/)+ *(?=[^,;\t])/, "");
  const own = splitCells(text, separator);
  if (isSetting(own) || (separator !== " " && own.length > 1)) return own;
  const readings = [
    ...["\t", ";", ","].map((other) => splitCells(text, other)),
    text.trim().split(/\s{2,}/),
    splitCells(text.replaceAll(/(?<=[^\s\])])\s+([[(])/g, "$1").replaceAll(/\b(force) (?=[xyz]\b)/gi, "$1_"), " "),
    text
      .trim()
      .replaceAll(/\s+(\S+)/g, (whole, word: string) => (isKnownUnit(word) ? `[${word}]` : whole))
      .split(/\s+/),
  ];
  const names = readings.find((cells) => cells.length === width && (separator === " " || namesAColumn(cells)));
  // Words that do not match the columns one to one are a title.
  return names ?? (separator === " " ? [text.trim()] : own);
}

/** A spreadsheet's heading that was wrapped by hand holds a line break inside its quotes. */
function joinQuoted(lines: string[]): string[] {
  const joined: string[] = [];
  for (const line of lines) {
    const last = joined.at(-1) ?? "";
    if (hasOpenQuote(last) && line.includes('"')) joined[joined.length - 1] = `${last} ${line}`;
    else joined.push(line);
  }
  return joined;
}

/** `fields` is the number of columns that the user has named, if any. */
export function findLayout(lines: string[], fields: number | undefined, warn: (warning: Warning) => void): Layout {
  const found = findSeparator(lines);
  const separator = found ?? SEPARATORS.find((other) => other !== " " && lines.at(-1)?.includes(other)) ?? ",";
  const all = lines.map((line) => (isComment(line) ? [] : splitCells(line, separator)));
  const candidates = all.filter((cells) => cells.filter(isValue).length >= (found ? 2 : 1) && !isSetting(cells));
  let width = mostCommon(candidates.map((cells) => cells.length)) ?? 0;
  checkColumnCount(width);
  const headerLines = findFirstRow(all, findKinds(candidates, width));
  if (headerLines < 0) {
    const last = lines.findLastIndex((line) => line.trim() !== "");
    throw new InputError(
      last < 0
        ? "The file is empty."
        : `No rows of numbers were found up to line ${last + 1}, which reads ${quote(lines[last])}. ` +
            "Save one row per sample, with a comma, semicolon, tab or space between the numbers.",
    );
  }

  const rows = all.slice(headerLines).filter((cells) => cells.some(isValue) && !isSetting(cells));
  const above = joinQuoted(lines.slice(0, headerLines)).map((line) => headerCells(line, separator, width));
  const last = all[headerLines - 1] ?? [];
  if (last.length === width && !isSetting(last) && last.filter(isNumber).length * 2 >= width) {
    warn(warning("left-out", `Line ${headerLines} was taken as part of the header: ${quote(lines[headerLines - 1])}.`));
  }
  const labels = above.filter((cells) => cells.length > 0 && !isSetting(cells)).slice(-3);
  const names = labels.findLast(namesAColumn) ?? labels.findLast((cells) => cells.length > 1);
  const commaWidth = separator === "," ? commaSplitsNumbers(rows, names?.length, fields) : undefined;
  const filledWidth = commaWidth ?? width;
  width = commaWidth ?? Math.max(width, names?.length ?? 0);
  checkColumnCount(width);
  const header = recogniseHeader(above, width);
  // A force that is written in some strange way must be refused, not skipped as text.
  const kinds = findKinds(rows, width).map((kind, i) => (isForce(roleFromName(header.columns[i])) ? "number" : kind));
  return {
    separator,
    decimal: commaWidth ? "," : findDecimalMark(all, headerLines, separator, warn),
    grouped: rows.some((cells) => cells.some((cell) => /\d[.,]\d{3}[.,]\d/.test(cell) && isNumber(cell))),
    commaRows: commaWidth !== undefined,
    kinds,
    requiredFields: kinds.slice(0, filledWidth).findLastIndex((kind) => kind !== "text") + 1,
    header,
    headerLines,
    rows,
  };
}
