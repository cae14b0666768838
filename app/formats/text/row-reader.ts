import { InputError } from "../../../calibration/input-error.js";
import type { Warning } from "../../../calibration/warnings.js";
import { hasOpenQuote, isComment, isMissing, quote, splitCells } from "../../../native-bridge/samples/cells.js";
import { mayGroupThousands, provenMark } from "../../../native-bridge/samples/decimal-mark.js";
import { roleFromName } from "../../../native-bridge/samples/headings.js";
import { type Damage, type LineMeaning, LineRules } from "../../../native-bridge/samples/line-rules.js";
import type { RowScanner } from "../../../native-bridge/samples/row-scanner.js";
import { isSetting } from "../table/header.js";
import { CommaRows } from "./comma-rows.js";
import type { Layout } from "./layout.js";

/** A damaged line, with what to tell the user. One that is `short` is, at the end of a file, one that was cut off. */
export interface Fault extends Pick<Damage, "places" | "worded"> {
  cause: string;
  cure: string;
  short: boolean;
}

export const faultError = ({ cause, cure }: Fault): InputError => new InputError(`${cause} ${cure}`.trim());

/** Reads a file's lines by the rules that a port's follow, and knows what only files hold: remarks and comma rows. */
export class RowReader {
  /** The last row of samples; NaN for an empty or a text cell. */
  readonly values: Float64Array;
  /** For the lines that are plainly good. */
  readonly scanner?: RowScanner;
  private readonly rules: LineRules;
  private readonly commaRows?: CommaRows;
  private openQuote = false;

  constructor(
    private readonly layout: Layout,
    warn: (warning: Warning) => void,
  ) {
    const { format, commaRows, header } = layout;
    this.rules = new LineRules(format, warn);
    this.values = this.rules.values;
    if (!commaRows) this.scanner = this.rules.scanner;
    else this.commaRows = new CommaRows(format.kinds.length, roleFromName(header.columns[0]) === "t", commaRows, warn);
  }

  /** `ended` is false for a last line with no line end. */
  read(text: string, line: number, ended: boolean): Exclude<LineMeaning, Damage> | Fault {
    const remark = this.openQuote;
    this.openQuote = hasOpenQuote(text);
    const meaning = this.commaRows ? this.readCommaRow(this.commaRows, text, line, ended) : this.rules.read(text);
    // The rest of a quoted remark that holds a line break.
    if (remark && (meaning === "words" || (typeof meaning === "object" && meaning.worded))) return "empty";
    return typeof meaning === "string" || "cause" in meaning ? meaning : this.describe(meaning, text, line);
  }

  private readCommaRow(
    rows: CommaRows,
    text: string,
    line: number,
    ended: boolean,
  ): "sample" | "empty" | "words" | Fault {
    const cells = isComment(text) ? [] : splitCells(text, ",");
    if (cells.length === 0) return "empty";
    if (isSetting(cells) || !(/^[+-]?\d/.test(cells[0]) || (isMissing(cells[0]) && /\d/.test(text)))) {
      rows.restart();
      return "words";
    }
    const fault = rows.read(cells, line, !ended, this.values);
    return fault
      ? { cause: fault.message, cure: "", places: 1, worded: false, short: cells.length < this.values.length }
      : "sample";
  }

  private describe({ places, worded, fields, column, cell = "" }: Damage, text: string, line: number): Fault {
    const { kinds, requiredFields } = this.layout.format;
    const fault = (cause: string, cure = "Mend or remove that line."): Fault => ({
      cause,
      cure,
      places,
      worded,
      short: fields < requiredFields,
    });
    if (worded || (column === undefined && fields === kinds.length))
      return fault(`Line ${line} is not a row of numbers: ${quote(text)}.`);
    if (column === undefined)
      return fault(`Line ${line} has ${fields} fields where ${kinds.length} are expected: ${quote(text)}.`);
    const where = `Line ${line}, column ${this.layout.header.columns[column].name || column + 1}: ${quote(cell)}`;
    if (mayGroupThousands(cell)) {
      const cure = "Save the file with one decimal mark throughout and no thousands separators.";
      return fault(`${where} has a mark that may be a decimal mark or may group thousands.`, cure);
    }
    return provenMark(cell)
      ? fault(
          `${where} has another decimal mark than the lines above it.`,
          "Save the file with one decimal mark throughout.",
        )
      : fault(`${where} is not a number.`, "Mend it, or leave the cell empty for a lost sample.");
  }
}
