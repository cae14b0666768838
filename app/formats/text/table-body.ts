import { InputError } from "../../../calibration/input-error.js";
import { warning } from "../../../calibration/warnings.js";
import { isNumber, quote } from "../../../native-bridge/samples/cells.js";
import { splitLine } from "../../../native-bridge/samples/fields.js";
import { roleFromName } from "../../../native-bridge/samples/headings.js";
import { isMostlyLost } from "../../../native-bridge/samples/losses.js";
import { RowChunk } from "../../../native-bridge/samples/row-chunk.js";
import { LIMITS } from "../table/limits.js";
import type { ReadContext } from "../table/table-reader.js";
import type { Layout } from "./layout.js";
import type { LineReader } from "./line-reader.js";
import { judgeLastNumber, openEndWarning } from "./open-end.js";
import { type Fault, faultError, RowReader } from "./row-reader.js";

const CHUNK_ROWS = 16_384;
/** More than the rows that a timeline holds back. */
const REMEMBERED_ROWS = 65_536;

/** A line that holds no sample. */
interface OtherLine {
  text: string;
  line: number;
  ended: boolean;
  fault?: Fault;
  /** Of a summary, which is a sample after all if the next row begins with the same word. */
  values?: Float64Array;
}

/** The rows of a delimited text, table after table. */
export class TableBody {
  /** The lines above the next table, once `chunks` has stopped at one. */
  nextHeader: string[] | undefined;
  private readonly reader: RowReader;
  private readonly chunk: RowChunk;
  /** What these lines mean depends on whether samples follow. */
  private between: OtherLine[] = [];
  /** Rows of empty cells since the last sample. Where no time shows otherwise, they are lost samples. */
  private blanks = 0;
  /** For messages: each recent row from which on rows and lines go in step. */
  private inStep: { row: number; line: number }[] = [];
  /** In the chunks that have been handed out. */
  private passed = 0;
  private messages: { first?: OtherLine; count: number } = { count: 0 };
  private damaged: { first?: Fault; count: number } = { count: 0 };

  constructor(
    private readonly lines: LineReader,
    private readonly layout: Layout,
    private readonly context: ReadContext,
    /** Whether lines of text between two rows are the header of a new table, or a repeat of this one's. */
    private readonly headerKind: (lines: string[]) => "new" | "repeated" | undefined,
  ) {
    this.reader = new RowReader(layout, (found) => context.warn(found));
    this.chunk = new RowChunk(layout.format.kinds.length, CHUNK_ROWS);
  }

  lineOf(row: number): number {
    const from = this.inStep.findLast((start) => start.row <= row) ?? this.inStep[0];
    return from.line + row - from.row;
  }

  *chunks(): Generator<Float64Array[]> {
    const { lines, reader, chunk } = this;
    [this.passed, this.inStep, this.messages, this.damaged] = [0, [], { count: 0 }, { count: 0 }];
    // The row that ended the table before is the first of this one.
    if (this.nextHeader) this.keepRow();
    this.nextHeader = undefined;
    for (;;) {
      if (reader.scanner && this.between.length + this.blanks === 0 && !chunk.full) {
        this.noteLine(lines.number + 1);
        lines.scanInto(reader.scanner, chunk);
      }
      if (chunk.full) yield this.takeChunk();
      else if (!lines.next()) break;
      else if (lines.end > lines.start) {
        const text = lines.text();
        const meaning = reader.read(text, lines.number, lines.ended);
        if (meaning === "blank" && !this.layout.timed) this.blanks++;
        if (meaning === "empty" || meaning === "blank") continue;
        if (meaning !== "sample") this.setAside(text, meaning);
        else {
          const { values, text: above = "" } = this.between.at(-1) ?? {};
          if (values && this.between.length === 1 && above.startsWith(text.slice(0, 4))) {
            this.keepRow(values, this.between.pop()?.line);
            if (chunk.full) yield this.takeChunk();
          }
          if (this.between.length > 0 && this.startsNewTable()) break;
          yield* this.passBetween();
          if (lines.ended || !this.lastNumberIsCut(text)) this.keepRow();
        }
      }
    }
    yield* this.passEnd();
    if (chunk.length > 0) yield this.takeChunk();
  }

  private get rows(): number {
    return this.passed + this.chunk.length;
  }

  private takeChunk(): Float64Array[] {
    const { first, count } = this.damaged;
    if (first && isMostlyLost(count, this.rows - count)) throw mostlyLost(first);
    this.passed = this.rows;
    if (this.inStep.length > 2 * REMEMBERED_ROWS) this.inStep = this.inStep.slice(-REMEMBERED_ROWS);
    return this.chunk.take();
  }

  private noteLine(line: number): void {
    const { rows: row, inStep } = this;
    const last = inStep.at(-1);
    if (last?.row === row) last.line = line;
    else if (!last || last.line - last.row !== line - row) inStep.push({ row, line });
  }

  private keepRow(values = this.reader.values, line = this.lines.number): void {
    this.noteLine(line);
    this.chunk.add(values);
  }

  private setAside(text: string, meaning: "words" | "summary" | Fault): void {
    const fault = typeof meaning === "string" ? undefined : meaning;
    const { number: line, ended } = this.lines;
    this.between.push({
      text,
      line,
      ended,
      fault,
      values: meaning === "summary" ? this.reader.values.slice() : undefined,
    });
    if (fault && !fault.short && !fault.worded && ended && !this.layout.keepsDamage) throw this.refusal();
    if (this.between.length > LIMITS.headerLines) throw this.refusal();
  }

  private refusal(): InputError {
    const [{ text, line }] = this.between;
    const { fault } =
      this.between.find(({ fault }) => fault && !fault.worded) ?? this.between.find(({ fault }) => fault) ?? {};
    if (!fault)
      return new InputError(`Line ${line} is not a row of numbers: ${quote(text)}. Mend or remove that line.`);
    if (this.layout.keepsDamage) return mostlyLost(fault);
    const wayOut = ` Or give the first row of data, line ${this.layout.headerLines + 1}, to keep such lines as lost samples.`;
    return new InputError(faultError(fault).message + (this.layout.commaRows ? "" : wayOut));
  }

  private startsNewTable(): boolean {
    // The last line of a table may be cut short, as that of a file may.
    const cut = this.between[0].fault?.worded === false ? 1 : 0;
    const header = this.between.slice(cut);
    const texts = header.map(({ text }) => text);
    const kind = header.some(({ fault }) => fault && !fault.worded) ? undefined : this.headerKind(texts);
    if (!kind) return false;
    this.between.length = cut;
    this.leaveOutEnd();
    const { cells, capacity, length } = this.chunk;
    const time = this.layout.header.columns.findIndex((column) => roleFromName(column) === "t");
    const timeRunsOn = time >= 0 && this.reader.values[time] > cells[time * capacity + ((length || capacity) - 1)];
    if (kind === "repeated" && timeRunsOn) return false;
    this.nextHeader = texts;
    return true;
  }

  /** A line of words takes no place in time, and a damaged line holds that of the samples that it seems to have had. */
  private *passBetween(): Generator<Float64Array[]> {
    if (!this.layout.keepsDamage && this.between.some(({ fault }) => fault)) throw this.refusal();
    yield* this.holdPlaces(this.blanks, this.lines.number);
    this.blanks = 0;
    for (const other of this.between.splice(0)) {
      const { fault, line } = other;
      if (fault) this.damaged = { first: this.damaged.first ?? fault, count: this.damaged.count + 1 };
      else this.messages = { first: this.messages.first ?? other, count: this.messages.count + 1 };
      yield* this.holdPlaces(fault?.places ?? 0, line);
    }
  }

  private *holdPlaces(count: number, line: number): Generator<Float64Array[]> {
    for (let place = 0; place < count; place++) {
      this.noteLine(line);
      this.chunk.addDamaged();
      if (this.chunk.full) yield this.takeChunk();
    }
  }

  private *passEnd(): Generator<Float64Array[]> {
    const wasSample = ({ fault, ended }: OtherLine): boolean =>
      this.layout.keepsDamage && ended && fault?.worded === false;
    const below = this.between.filter((other) => !wasSample(other));
    [this.between, this.blanks] = [this.between.filter(wasSample), 0];
    yield* this.passBetween();
    this.between = below;
    this.leaveOutEnd();

    const { messages, damaged, context } = this;
    if (messages.first) {
      const { line, text } = messages.first;
      const message = `Lines of words among the samples, which take no place in time: ${messages.count}. Line ${line} is the first: ${quote(text)}.`;
      context.warn(warning("left-out", message));
    }
    if (damaged.first) {
      context.warn(
        warning(
          "damaged-lines",
          `Damaged lines, which count as lost samples: ${damaged.count}. ${damaged.first.cause}`,
        ),
      );
    }
  }

  private leaveOutEnd(): void {
    if (this.between.length === 0) return;
    if (this.between.filter(({ fault }) => fault && !fault.worded).length > 1) throw this.refusal();
    const [{ text, line, fault }] = this.between;
    const more = this.between.length > 1 ? ` and ${this.between.length - 1} more` : "";
    this.context.warn(
      fault && !fault.worded
        ? warning("cut-short", `Line ${line} is cut short and was left out: ${quote(text)}.`)
        : warning("text-below", `Line ${line}${more} below the samples was left out: ${quote(text)}.`),
    );
    this.between = [];
  }

  private lastNumberIsCut(text: string): boolean {
    const { format, commaRows } = this.layout;
    const { number: line } = this.lines;
    const last = splitLine(text, format.shape).fields.at(-1);
    const absent = Number.isNaN(this.reader.values[format.requiredFields - 1]) && /[-,;\t]$/.test(text);
    // Whatever follows the number shows that it is whole.
    if (!absent && !(last && isNumber(last.text) && text.endsWith(last.text))) return false;
    const numbers =
      commaRows?.map((pieces) => `,${pieces.at(-1)}`) ?? format.rows.map((fields) => fields.at(-1)?.text ?? "");
    const verdict = absent ? "cut" : judgeLastNumber(`${commaRows ? "," : ""}${last?.text}`, numbers.slice(0, -1));
    if (verdict === "unknown") this.context.warn(openEndWarning(line, text));
    if (verdict === "cut")
      this.context.warn(warning("cut-short", `Line ${line} is cut short and was left out: ${quote(text)}.`));
    return verdict === "cut";
  }
}

function mostlyLost({ cause }: Fault): InputError {
  return new InputError(
    `Most lines do not fit the first rows. ${cause} If the samples begin further down, give the first row of data.`,
  );
}
