import { warning } from "../../../calibration/warnings.js";
import { InputError } from "../../../calibration/input-error.js";
import { roleFromName } from "../table/column-roles.js";
import { LIMITS } from "../table/limits.js";
import type { ReadContext } from "../table/table-reader.js";
import { quote, splitCells } from "../table/cells.js";
import type { Layout } from "./layout.js";
import type { LineReader } from "./line-reader.js";
import { RowReader } from "./row-reader.js";

// Powers of two, so that the loop needs no division.
const CHUNK_ROWS = 16_384;
const RECENT_ROWS = 65_536;

/** The length of what follows a number's whole part: its mark, decimals and exponent. */
const tailLength = (cell: string): number => cell.replace(/^[+-]?\d*/, "").length;

/** The rows of a delimited text, table after table. */
export class TableBody {
  /** The lines above the next table, once `chunks` has stopped at one. */
  nextHeader: string[] | undefined;
  private readonly reader: RowReader;
  private readonly chunk: Float64Array[];
  /** Lines that hold no samples. What they mean depends on whether samples follow. */
  private between: { text: string; line: number; fault?: InputError }[] = [];
  /** The line of each recent row, for messages: a ring of several chunks. */
  private readonly rowLines = new Float64Array(RECENT_ROWS);
  private rows = 0;

  constructor(
    private readonly lines: LineReader,
    private readonly layout: Layout,
    private readonly context: ReadContext,
    /** Whether lines of text between two rows are the header of a new table, or a repeat of this one's. */
    private readonly headerKind: (lines: string[]) => "new" | "repeated" | undefined,
  ) {
    this.reader = new RowReader(layout);
    this.chunk = layout.kinds.map(() => new Float64Array(CHUNK_ROWS));
  }

  lineOf(row: number): number {
    return this.rowLines[row % RECENT_ROWS];
  }

  *chunks(): Generator<Float64Array[]> {
    this.rows = 0;
    // The row that ended the table before is the first of this one.
    if (this.nextHeader) this.keepRow();
    this.nextHeader = undefined;
    while (this.fillChunk()) yield this.chunk;
    const rest = this.rows % CHUNK_ROWS;
    if (rest > 0) yield this.chunk.map((column) => column.subarray(0, rest));
  }

  /** False where the table ends first. */
  private fillChunk(): boolean {
    const { lines, reader } = this;
    for (let kind; (kind = reader.readNext(lines));) {
      if (kind === "samples") {
        if (this.between.length > 0 && this.startsNewTable()) return false;
        if (!lines.ended && this.lastNumberIsCut()) break;
        this.keepRow();
        if ((this.rows & (CHUNK_ROWS - 1)) === 0) return true;
      } else if (kind !== "empty") {
        const fault = kind === "text" ? undefined : kind;
        if (fault && !fault.short && lines.ended) throw this.between[0]?.fault ?? fault.fault;
        this.between.push({ text: lines.text(), line: lines.number, fault: fault?.fault });
        if (this.between.length > LIMITS.headerLines) throw this.faultBetween();
        if (kind === "text") reader.restart();
      }
    }
    this.reportEnd();
    return false;
  }

  private keepRow(): void {
    const { chunk, rows, rowLines } = this;
    const { values } = this.reader;
    const row = rows & (CHUNK_ROWS - 1);
    for (let i = 0; i < chunk.length; i++) chunk[i][row] = values[i];
    rowLines[rows & (RECENT_ROWS - 1)] = this.lines.number;
    this.rows++;
  }

  private startsNewTable(): boolean {
    // The last line of a table may be cut short, as that of a file may.
    const cut = this.between[0].fault ? 1 : 0;
    const header = this.between.slice(cut);
    const texts = header.map(({ text }) => text);
    const kind = header.some(({ fault }) => fault) ? undefined : this.headerKind(texts);
    if (!kind) throw this.faultBetween();
    this.between.length = cut;
    this.reportEnd();
    const time = this.layout.header.columns.findIndex((column) => roleFromName(column) === "t");
    const timeRunsOn = time >= 0 && this.reader.values[time] > this.chunk[time][(this.rows - 1) % CHUNK_ROWS];
    if (kind === "repeated" && timeRunsOn) return false;
    this.nextHeader = texts;
    return true;
  }

  private faultBetween(): InputError {
    const [{ text, line, fault }] = this.between;
    return fault ?? new InputError(`Line ${line} is not a row of numbers: ${quote(text)}. Mend or remove that line.`);
  }

  private reportEnd(): void {
    if (this.between.length === 0) return;
    if (this.between.filter(({ fault }) => fault).length > 1) throw this.faultBetween();
    const [{ text, line, fault }] = this.between;
    const more = this.between.length > 1 ? ` and ${this.between.length - 1} more` : "";
    this.context.warn(
      fault
        ? warning("cut-short", `Line ${line} is cut short and was left out: ${quote(text)}.`)
        : warning("text-below", `Line ${line}${more} below the samples was left out: ${quote(text)}.`),
    );
    this.between = [];
  }

  /** A last line with no line end may have lost digits, which only the other rows can show. */
  private lastNumberIsCut(): boolean {
    const { separator, commaRows, requiredFields, rows } = this.layout;
    const text = this.lines.text();
    const length = (cells: string[]): number => tailLength(`${commaRows ? "," : ""}${cells.at(-1)}`);
    const others = rows.slice(0, -1).map(length);
    const own = length(splitCells(text, separator));
    const absent = Number.isNaN(this.reader.values[requiredFields - 1]) && /[-,;\t]$/.test(text);
    const shorter = others.length >= 3 && others.filter((other) => other > own).length * 2 > others.length;
    if (!absent && !shorter) return false;
    const cut =
      absent || (others.length >= 10 && others.every((other) => (own === 0 ? other > 0 : other === others[0])));
    const verdict = cut ? "is cut short and was left out" : "has no line end, so its last number may be cut short";
    this.context.warn(warning("cut-short", `Line ${this.lines.number} ${verdict}: ${quote(text)}.`));
    return cut;
  }
}
