import { type Warning, warning } from "../../calibration/warnings.js";
import { type DecimalMark, isNumber, parseNumber, quote } from "./cells.js";

const MARKS: DecimalMark[] = [".", ","];

const markIn = (cell: string): DecimalMark => (cell.includes(",") ? "," : ".");
const otherMark = (mark: DecimalMark): DecimalMark => (mark === "," ? "." : ",");
const ungrouped = (cell: string): number => Number(cell.replaceAll(/[., ]/g, "").replace("−", "-"));

/** In `1,234` and `1.234` the mark may as well group thousands. */
export function mayGroupThousands(cell: string): boolean {
  return /^[+\-−]? *[1-9]\d{0,2}[.,]\d{3}$/.test(cell);
}

/** The decimal mark that a cell shows beyond doubt. */
export function provenMark(cell: string): DecimalMark | undefined {
  if (mayGroupThousands(cell)) return undefined;
  return MARKS.find((mark) => cell.includes(mark) && parseNumber(cell, mark) !== undefined);
}

/** Whether these rows leave it open if their commas group thousands, so that more rows are worth waiting for. */
export function commaInDoubt(rows: string[][]): boolean {
  const cells = rows.flat();
  return cells.some((cell) => cell.includes(",") && mayGroupThousands(cell)) && !cells.some(provenMark);
}

/** Of a doubtful mark, with the number that its cell was taken for. */
export type MarkWarning = Warning & { readAs?: number };

/** Reads the numbers of each column with its decimal mark. Where a mark may group thousands, it says what it chose. */
export class DecimalMarks {
  /** Of each column; undefined while only whole numbers have been seen. */
  readonly marks: (DecimalMark | undefined)[];
  /** The other mark groups thousands, as a number such as `1,234.5` has shown or as has been said. */
  private grouped: boolean;
  /** The columns whose first rows prove no decimal mark, and those of them that hold bare numbers other than 0. */
  private readonly unproven: boolean[];
  private readonly counted: boolean[];

  /** `rows` are the first ones, with an empty text for each cell that is not to be a number. */
  constructor(
    rows: string[][],
    width: number,
    private readonly separator: string,
    private readonly warn: (warning: Warning) => void,
  ) {
    const columns = Array.from({ length: width }, (_, i) => rows.map((cells) => cells[i] ?? ""));
    const proven = columns.map((cells) => provenMark(cells.find(provenMark) ?? ""));
    this.marks = proven.map((mark) => mark ?? proven.find(Boolean));
    this.unproven = proven.map((mark) => !mark);
    this.counted = columns.map((cells) => cells.some((cell) => /^[+-]?[1-9]\d{0,2}$/.test(cell)));
    this.grouped = rows.some((cells) => cells.some((cell) => /\d[.,]\d{3}[.,]\d/.test(cell) && isNumber(cell)));
    if (this.marks[0]) return;
    const doubtful = columns.filter((cells) => cells.some(mayGroupThousands));
    // 987 beside 1,234 in one column is far likelier a thousand than a fall to a thousandth.
    const telling = doubtful.find((cells) => cells.some((cell) => /^[+-]?\d{3}$/.test(cell)));
    const cell = (telling ?? doubtful[0])?.find(mayGroupThousands);
    if (cell) this.choose(cell, telling !== undefined);
  }

  /** Undefined if the cell is no number with this column's mark. */
  read(cell: string, column: number): number | undefined {
    if (!this.marks[column] && /[.,]/.test(cell)) {
      if (mayGroupThousands(cell)) this.choose(cell, this.counted[column]);
      else this.marks.fill(provenMark(cell));
    }
    const mark = this.marks[column] ?? ".";
    const value = parseNumber(cell, mark);
    if (value !== undefined || !/^[+\-−]? *[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*$/.test(cell)) return value;
    if (markIn(cell) === mark || !(this.grouped || this.unproven[column])) return undefined;
    if (!this.grouped) this.say(cell, true);
    this.grouped = true;
    return ungrouped(cell);
  }

  private choose(cell: string, besideWholeNumbers: boolean): void {
    const mark = markIn(cell);
    // A point groups thousands only where the comma is the decimal mark, and there the separator is a semicolon.
    const suspect = mark === "," || this.separator === ";";
    this.grouped = suspect && besideWholeNumbers;
    this.marks.fill(this.grouped ? otherMark(mark) : mark);
    if (suspect || (besideWholeNumbers && this.separator !== ",")) this.say(cell, this.grouped);
  }

  private say(cell: string, asThousands: boolean): void {
    const mark = markIn(cell);
    const name = mark === "," ? "comma" : "point";
    const reading = asThousands ? ungrouped(cell) : parseNumber(cell, mark);
    const message = `The ${name} in ${quote(cell)} may be a decimal mark or may group thousands. It was read as ${reading}.`;
    const raised: MarkWarning = { ...warning("decimal-mark", message), readAs: reading };
    this.warn(raised);
  }
}
