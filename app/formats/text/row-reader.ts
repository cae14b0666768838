import { InputError } from "../../../calibration/input-error.js";
import { roleFromName } from "../table/column-roles.js";
import { isSetting } from "../table/header.js";
import { hasOpenQuote, isMissing, isNumber, parseClock, parseNumber, quote, splitCells } from "../table/cells.js";
import { CommaRows } from "./comma-rows.js";
import { mayGroupThousands, provenMark, thousandsFault } from "./decimal-mark.js";
import { isComment, type Layout } from "./layout.js";
import type { LineReader } from "./line-reader.js";
import { RowScanner } from "./row-scanner.js";

const DAY = 86_400;

/** A row that is "short" is damage in mid-file, and at the end a line that was cut off. */
export type LineKind = "samples" | "empty" | "text" | { fault: InputError; short: boolean };

/** Turns one line of a delimited text into numbers. */
export class RowReader {
  /** The last row of samples; NaN for an empty or a text cell. */
  values: Float64Array;
  private scanner: RowScanner;
  private decimal: Layout["decimal"];
  private readonly commaRows?: CommaRows;
  private readonly width: number;
  /** Only a row of plain numbers can take the fast way. */
  private readonly plain: boolean;
  private openQuote = false;
  private readonly lastClock: number[] = [];

  constructor(private readonly layout: Layout) {
    this.width = layout.kinds.length;
    this.decimal = layout.decimal;
    this.scanner = new RowScanner(layout.separator, this.decimal);
    this.values = this.scanner.values;
    this.plain = !layout.commaRows && layout.kinds.slice(0, layout.requiredFields).every((kind) => kind === "number");
    const { commaRows, header, rows } = layout;
    if (commaRows) this.commaRows = new CommaRows(this.width, roleFromName(header.columns[0]) === "t", rows);
  }

  /** Forgets the time of the rows so far. */
  restart(): void {
    this.commaRows?.restart();
  }

  /** Moves on to the next line and reads it; undefined at the end of the file. */
  readNext(line: LineReader): LineKind | undefined {
    const { scanner, values, width } = this;
    const scanned = this.plain && line.nextScanned(scanner);
    if (!scanned && !line.next()) return undefined;
    if ((scanned || (this.plain && scanner.scan(line))) && !Number.isNaN(values[0])) {
      let count = scanner.count;
      while (count > width && Number.isNaN(values[count - 1])) count--;
      if (count === width) return "samples";
    }
    return this.readCells(line.text(), line.number, line.ended);
  }

  readCells(text: string, line: number, ended: boolean): LineKind {
    const { separator, kinds, requiredFields } = this.layout;
    const cells = isComment(text) ? [] : splitCells(text, separator);
    if (cells.length === 0) return "empty";
    const lead = cells[kinds.findIndex((kind) => kind !== "text")] ?? "";
    const ruler = cells.every((cell) => /^[-–—]*$/.test(cell));
    const remark = this.openQuote;
    this.openQuote = hasOpenQuote(text);
    if (ruler || isSetting(cells) || !(/^['+\-−]?[.,]?\d/.test(lead) || isMissing(lead))) {
      // The rest of a quoted remark that holds a line break.
      return remark ? "empty" : "text";
    }
    if (this.commaRows) {
      const fault = this.commaRows.read(cells, line, !ended, this.values);
      return fault ? { fault, short: cells.length < this.width } : "samples";
    }

    const fields = separator === " " || text.includes('"') ? cells.length : text.split(separator).length;
    const short = fields < requiredFields && !text.trimEnd().endsWith(`${separator}""`);
    if (short || cells.slice(this.width).some(isNumber)) {
      const counted = `Line ${line} has ${short ? fields : cells.length} fields where ${this.width} are expected`;
      return { fault: new InputError(`${counted}: ${quote(text)}. Mend or remove that line.`), short };
    }
    for (let i = 0; i < this.width; i++) {
      const cell = cells[i] ?? "";
      const skipped = kinds[i] === "text" || isMissing(cell);
      const value = skipped ? NaN : kinds[i] === "clock" ? this.readClock(cell, i) : this.readNumber(cell);
      if (value === undefined) return { fault: this.cellFault(cell, i, line), short: false };
      this.values[i] = value;
    }
    return "samples";
  }

  private readNumber(cell: string): number | undefined {
    if (this.decimal === undefined && /[.,]/.test(cell)) {
      this.decimal = this.layout.separator === "," && !cell.includes(",") ? "." : provenMark(cell);
      if (this.decimal === undefined) return undefined;
      this.scanner = new RowScanner(this.layout.separator, this.decimal);
      this.scanner.values.set(this.values);
      this.values = this.scanner.values;
    }
    const value = parseNumber(cell, this.decimal ?? ".");
    return (
      value ??
      (this.layout.grouped && mayGroupThousands(cell) ? Number(cell.replace(/[.,]/, "").replace("−", "-")) : undefined)
    );
  }

  /** Runs on past midnight. */
  private readClock(cell: string, column: number): number | undefined {
    const time = parseClock(cell);
    if (time === undefined) return undefined;
    return (this.lastClock[column] = time + DAY * Math.round(((this.lastClock[column] ?? time) - time) / DAY));
  }

  private cellFault(cell: string, column: number, line: number): InputError {
    if (mayGroupThousands(cell)) return thousandsFault(cell, line);
    const where = `Line ${line}, column ${this.layout.header.columns[column].name || column + 1}: ${quote(cell)}`;
    return new InputError(
      provenMark(cell)
        ? `${where} has another decimal mark than the lines above it. Save the file with one decimal mark throughout.`
        : `${where} is not a number. Mend it, or leave the cell empty for a lost sample.`,
    );
  }
}
