import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import type { ReadContext } from "../table/table-reader.js";
import { isMissing, parseNumber, quote, splitCells } from "../../../native-bridge/samples/cells.js";
import type { LineReader } from "../text/line-reader.js";
import { RowScanner } from "../../../native-bridge/samples/row-scanner.js";
import { plainShape, readField } from "../../../native-bridge/samples/fields.js";
import { withPrefix } from "../../../native-bridge/samples/line-rules.js";
import { openEndWarning, tailLength } from "../text/open-end.js";
import { type Dialect, readSegmentHeader, type Segment, skipSpecialBlock } from "./headers.js";

/** Steps through the rows of numbers, and the segment headers between them. */
export class LvmRows {
  /** The header above the current row. */
  segment?: Segment;
  /** The current row, by field. */
  values: Float64Array = new Float64Array();
  private scanner?: RowScanner;
  /** Of the first row's last number. LabVIEW gives all as many, so fewer show a cut in the last line. */
  private decimals?: number;

  constructor(
    private readonly lines: LineReader,
    private readonly dialect: Dialect,
    private readonly context: ReadContext,
  ) {}

  /** False at the end of the file. */
  next(): boolean {
    const { lines } = this;
    while (lines.next()) {
      const fields = this.segment?.fields;
      if (lines.ended && this.decimals !== undefined && (this.scanner?.scan(lines.bytes, lines.start) ?? -1) >= 0)
        return true;
      const cells = splitCells(lines.text(), this.dialect.separator);
      if (cells.length === 0) continue;
      if (cells[0] === "***Start_Special***") skipSpecialBlock(lines);
      else if (fields === undefined || (/^[a-z*]/i.test(cells[0]) && !isMissing(cells[0]))) {
        this.segment = readSegmentHeader(lines, this.dialect);
        if (!this.segment) return this.cutShort("The file ends in a header that has no rows below it.");
        this.scanner = this.scannerFor(this.segment.fields);
        this.values = this.scanner.values;
      } else if (!lines.ended && this.isCut(cells, fields)) {
        return this.cutShort(`Line ${lines.number}, the last, is cut short and was left out.`);
      } else {
        if (!lines.ended && cells.length === fields && !this.decimals)
          this.context.warn(openEndWarning(lines.number, lines.text()));
        this.parse(cells, fields);
        return true;
      }
    }
    return false;
  }

  private scannerFor(fields: number): RowScanner {
    const { separator, decimal = "." } = this.dialect;
    const numbers = Array.from({ length: fields }, () => ({ kind: "number" as const, label: "", unit: "" }));
    return new RowScanner(plainShape(separator), numbers, new Array<typeof decimal>(fields).fill(decimal));
  }

  private isCut(cells: string[], fields: number): boolean {
    return cells.length < fields || (cells.length === fields && tailLength(cells[fields - 1]) < (this.decimals ?? 0));
  }

  private cutShort(message: string): false {
    this.context.warn(warning("cut-short", message));
    return false;
  }

  private parse(cells: string[], fields: number): void {
    const { decimal } = this.dialect;
    const line = `Line ${this.lines.number}`;
    if (cells.length > fields + 1) {
      throw new InputError(`${line} has ${cells.length} values, but its header names ${fields}. Mend or remove it.`);
    }
    this.decimals ??= tailLength(cells[fields - 1] ?? "");
    for (let field = 0; field < fields; field++) {
      const cell = cells[field] ?? "";
      const { text, prefix } = readField(cell);
      const digits = prefix && cell === text + prefix ? text : cell;
      const number = decimal ? parseNumber(digits, decimal) : (parseNumber(digits, ".") ?? parseNumber(digits, ","));
      const value = prefix && number !== undefined ? withPrefix(number, prefix) : number;
      if (value === undefined && !isMissing(cell)) {
        const mark = decimal ? ` with the decimal mark "${decimal}" that the header states` : "";
        throw new InputError(`${line}: ${quote(cell)} is not a number${mark}. Mend or remove it.`);
      }
      this.values[field] = value ?? NaN;
    }
  }
}
