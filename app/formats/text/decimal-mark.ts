import { InputError } from "../../../calibration/input-error.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { type DecimalMark, parseNumber, quote } from "../table/cells.js";

const MARKS: DecimalMark[] = [".", ","];

/** In `1,234` and `1.234` the mark may as well group thousands. */
export function mayGroupThousands(cell: string): boolean {
  return /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
}

/** The decimal mark that a cell shows beyond doubt. */
export function provenMark(cell: string): DecimalMark | undefined {
  if (mayGroupThousands(cell)) return undefined;
  return MARKS.find((mark) => cell.includes(mark) && parseNumber(cell, mark) !== undefined);
}

export function thousandsFault(cell: string, line: number): InputError {
  return new InputError(
    `Line ${line}: the mark in ${quote(cell)} may be a decimal mark or may group thousands. ` +
      "Save the file with one decimal mark throughout and no thousands separators.",
  );
}

/** The decimal mark of the rows from `lines[first]` on; undefined where they hold only whole numbers. */
export function findDecimalMark(
  lines: string[][],
  first: number,
  separator: string,
  warn: (warning: Warning) => void,
): DecimalMark | undefined {
  const rows = lines.slice(first);
  for (const cell of rows.flat()) {
    const mark = provenMark(cell);
    if (mark) return mark;
  }
  const row = rows.findIndex((cells) => cells.some(mayGroupThousands));
  if (row < 0) return undefined;
  const column = rows[row].findIndex(mayGroupThousands);
  const cell = rows[row][column];
  const mark = cell.includes(",") ? "," : ".";
  if (mark === "." && separator === ",") return mark;
  if (rows.some((cells) => /^[+-]?\d{3}$/.test(cells[column] ?? ""))) throw thousandsFault(cell, first + row + 1);
  if (mark === "," || separator === ";") {
    const message = `Line ${first + row + 1}: ${quote(cell)} was read as ${parseNumber(cell, mark)}, not as thousands.`;
    warn(warning("decimal-mark", message));
  }
  return mark;
}
