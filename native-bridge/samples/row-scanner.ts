// The hot loops of text, from a port and from a file. Lines that are plainly good are read here straight from their
// bytes, each number exactly as `Number` would read it. Every other line is left to `LineRules`.
import type { DecimalMark } from "./cells.js";
import type { FieldRule, LineShape } from "./fields.js";
import { fourDigits, joinDigits, longDecimal, POWERS } from "./long-decimal.js";
import type { RowChunk } from "./row-chunk.js";

// Literal constants, which the compiler folds into the loops.
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const DOLLAR = 36;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const ZERO = 48;
const COLON = 58;
const SEMICOLON = 59;
const EQUALS = 61;
const LETTER_E = 101;

/** A loop that runs long in its first call is compiled half-way through it, and thrown away again at its end. */
const BATCH_ROWS = 64;
/** A longer line is left to the reader of lines, which has its own limit. */
const LONGEST_LINE = 4000;

export type ScannerRecipe = ConstructorParameters<typeof RowScanner>;

/** Where `text` ends if it stands at `at`, with any spaces before and after it; else -1. */
function skipText(bytes: Buffer, at: number, text: Uint8Array): number {
  while (bytes[at] === SPACE) at++;
  for (let i = 0; i < text.length; i++) if (bytes[at++] !== text[i]) return -1;
  return at;
}

/** Where a field of text ends; -1 if it is empty, quoted, or may be a label or the start of a comment. */
function skipField(bytes: Buffer, from: number, separator: number): number {
  let at = from;
  let byte = bytes[at];
  if (byte < ZERO && byte !== MINUS && byte !== DOLLAR) return -1;
  while (byte > QUOTE && byte < 127 && byte !== separator && byte !== COMMA && byte !== SEMICOLON && byte !== EQUALS) {
    byte = bytes[++at];
  }
  return at === from || bytes[from] === COLON || bytes[at - 1] === COLON ? -1 : at;
}

export class RowScanner {
  /** The fields of the line that `scan` has read; NaN for an empty one, and for text. */
  readonly values: Float64Array;
  /** If not, a line with an empty field is left to the general rules. */
  takesEmptyFields = true;
  private readonly separator: number;
  private readonly marks: Int32Array;
  /** What stands before and after each field's number, if anything. */
  private readonly before: (Uint8Array | undefined)[];
  private readonly after: (Uint8Array | undefined)[];
  private readonly skipped: boolean[];
  private initial = 0;
  private readonly usable: boolean;
  /** `before`, in one piece. */
  private readonly labels: Uint8Array;
  private readonly labelStarts: Int32Array;
  /** Nothing but numbers, their labels and separators. */
  private readonly bare: boolean;
  private knownRecipe?: string;

  /** Where a field has no decimal mark, only whole numbers pass. */
  constructor(
    private readonly shape: LineShape,
    private readonly fields: FieldRule[],
    marks: (DecimalMark | undefined)[],
  ) {
    const { separator, prefixed, open, close, joins } = shape;
    const bytesOf = (text: string): Uint8Array | undefined => (text ? Buffer.from(text) : undefined);
    this.values = new Float64Array(fields.length);
    this.separator = separator.charCodeAt(0);
    this.marks = new Int32Array(fields.length);
    this.setMarks(marks);
    this.before = fields.map(({ label }, i) => bytesOf((i === 0 ? open : "") + label.replaceAll("'", '"')));
    this.after = fields.map(({ unit }, i) => bytesOf(unit + (i === fields.length - 1 ? close : "")));
    this.skipped = fields.map(({ kind }) => kind === "text");
    const anyText = this.skipped.includes(true);
    this.usable =
      separator.length === 1 &&
      !prefixed &&
      fields.every(({ kind }) => kind !== "clock") &&
      !(anyText && joins === "words");
    this.bare = !anyText && !this.after.some(Boolean);
    this.labels = Uint8Array.from(this.before.flatMap((text) => [...(text ?? [])]));
    this.labelStarts = new Int32Array(fields.length + 1);
    this.before.forEach((text, i) => (this.labelStarts[i + 1] = this.labelStarts[i] + (text?.length ?? 0)));
  }

  setMarks(marks: (DecimalMark | undefined)[]): void {
    for (let i = 0; i < this.marks.length; i++) {
      const mark = marks[i]?.charCodeAt(0) ?? -1;
      if (mark !== this.marks[i]) this.knownRecipe = undefined;
      this.marks[i] = mark;
    }
  }

  /** The JSON of a `ScannerRecipe` for a twin that takes the same lines, unless that depends on the lines before. */
  get recipe(): string | undefined {
    if (!this.usable || !this.takesEmptyFields || this.skipped[0]) return undefined;
    return (this.knownRecipe ??= JSON.stringify([
      this.shape,
      this.fields.map(({ kind, label, unit }) => ({ kind, label, unit })),
      Array.from(this.marks, (mark) => (mark < 0 ? undefined : String.fromCharCode(mark))),
    ]));
  }

  /**
   * Adds lines to `chunk` from `at`, where one begins, up to `end`, which follows a line end. It stops when the chunk is
   * full or at a line that it cannot take, such as an empty one, and returns where that line begins.
   */
  fill(bytes: Buffer, at: number, end: number, chunk: RowChunk): number {
    if (!this.usable) return at;
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    // Lines that the quickest loop cannot take tend to come together.
    for (let misses = 0; at < end && !chunk.full; misses++) {
      if (this.bare && (misses < 4 || misses % 64 === 0)) {
        const from = at;
        at = this.fillBare(bytes, words, at, end, chunk);
        if (at > from) {
          misses = -1;
          continue;
        }
      }
      const lineEnd = this.scan(bytes, at);
      if (lineEnd < 0) break;
      chunk.add(this.values);
      at = lineEnd + (bytes[lineEnd] === CR && lineEnd + 1 < end && bytes[lineEnd + 1] === LF ? 2 : 1);
    }
    return at;
  }

  /** The same for lines of plain decimals, with or without labels. */
  private fillBare(bytes: Buffer, words: DataView, start: number, end: number, chunk: RowChunk): number {
    const { separator, marks, labels, labelStarts } = this;
    const labelled = labels.length > 0;
    const { cells, capacity } = chunk;
    const last = marks.length - 1;
    let row = chunk.length;
    lines: for (const stop = Math.min(capacity, row + BATCH_ROWS); start < end && row < stop; row++) {
      let at = start;
      let byte = 0;
      for (let field = 0, cell = row; field <= last; field++, cell += capacity) {
        for (byte = bytes[at]; byte === SPACE;) byte = bytes[++at];
        if (labelled) {
          for (let i = labelStarts[field]; i < labelStarts[field + 1]; i++) if (bytes[at++] !== labels[i]) break lines;
          for (byte = bytes[at]; byte === SPACE;) byte = bytes[++at];
        }
        const negative = byte === MINUS;
        if (negative || byte === PLUS) byte = bytes[++at];
        const first = at;
        // In 32 bits, which is quicker and holds nine digits.
        let whole = 0;
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) whole = (Math.imul(whole, 10) + byte - ZERO) | 0;
        const digits = at - first;
        if (digits === 0 || digits > 9) break lines;
        let value = whole;
        if (byte === marks[field] && byte !== separator) {
          const point = ++at;
          // Decimals go four at a time while a double holds them all, and the rest one by one.
          let places = 0;
          let fraction = 0;
          while (digits + places <= 11 && at + 4 < end) {
            const four = fourDigits(words.getInt32(at, true));
            if (four < 0) break;
            value = value * 10_000 + four;
            places += 4;
            at += 4;
          }
          for (byte = bytes[at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) {
            fraction = (Math.imul(fraction, 10) + byte - ZERO) | 0;
          }
          const decimals = at - point;
          const rest = decimals - places;
          if (decimals === 0 || rest > 9) break lines;
          // Every operand is exact, so the one rounding gives the nearest double.
          if (digits + decimals <= 15) value = (value * POWERS[rest] + fraction) / POWERS[decimals];
          else {
            cells[cell] = value;
            if (!joinDigits(cells, cell, fraction, rest, decimals)) break lines;
            value = cells[cell];
          }
        }
        cells[cell] = negative ? -value : value;
        if (field < last && byte !== separator) break lines;
        at++;
      }
      while (byte === SPACE || byte === separator) byte = bytes[at++];
      if (at - start > LONGEST_LINE) break;
      if (byte === CR) start = at < end && bytes[at] === LF ? at + 1 : at;
      else if (byte === LF) start = at;
      else break;
    }
    chunk.length = row;
    return start;
  }

  /** Reads the line that begins at `start` into `values`, and returns where its CR or LF is; -1 if it cannot. */
  scan(bytes: Buffer, start: number): number {
    const { values, separator, marks } = this;
    const spaced = separator === SPACE;
    const padding = separator === TAB ? SPACE : TAB;
    let at = start;
    let byte = bytes[at];
    let filled = false;
    for (let field = 0; field < values.length; field++) {
      if (field > 0) {
        const last = at;
        while (byte === SPACE || byte === padding) byte = bytes[++at];
        if (spaced ? at === last : byte !== separator) return -1;
        if (!spaced) at++;
      }
      const before = this.before[field];
      if (before && (at = skipText(bytes, at, before)) < 0) return -1;
      for (byte = bytes[at]; byte === SPACE || byte === padding;) byte = bytes[++at];
      const after = this.after[field];
      if (this.skipped[field]) {
        // A line that begins with another word than the last may be a row of totals.
        if (field === 0 && byte > COLON && byte !== this.initial) {
          this.initial = byte;
          return -1;
        }
        if (after || (at = skipField(bytes, at, separator)) < 0) return -1;
        byte = bytes[at];
        values[field] = NaN;
        continue;
      }
      const quoted = byte === QUOTE;
      if (quoted) byte = bytes[++at];

      const first = at;
      const negative = byte === MINUS;
      if (negative || byte === PLUS) byte = bytes[++at];
      let digits = 0 - at;
      let short = 0;
      let exponent = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) short = (Math.imul(short, 10) + byte - ZERO) | 0;
      if (byte === marks[field] && (quoted || byte !== separator)) {
        const point = at;
        byte = bytes[++at];
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) short = (Math.imul(short, 10) + byte - ZERO) | 0;
        exponent = point + 1 - at;
        if (exponent === 0 && bytes[point] === COMMA) return -1;
        digits--;
      }
      digits += at;

      let value = NaN;
      if (digits > 0) {
        const last = at;
        if ((byte | 32) === LETTER_E) {
          byte = bytes[++at];
          const below = byte === MINUS;
          if (below || byte === PLUS) byte = bytes[++at];
          if ((byte - ZERO) >>> 0 >= 10) return -1;
          let power = 0;
          for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) power = Math.min(power * 10 + (byte - ZERO), 1e6);
          exponent = below ? exponent - power : exponent + power;
        }
        if (digits > 9) value = longDecimal(bytes, first, last, -exponent);
        else if (exponent >= -22 && exponent <= 22)
          value = exponent < 0 ? short / POWERS[-exponent] : short * POWERS[exponent];
        if (negative) value = -value;
        if (Number.isNaN(value)) {
          const text = bytes.toString("latin1", first, at);
          value = Number(marks[field] === COMMA ? text.replace(",", ".") : text);
          if (!Number.isFinite(value)) return -1;
        }
        filled = true;
      } else if (at > first || spaced || before || after || !this.takesEmptyFields) return -1;
      values[field] = value;

      if (quoted && bytes[at++] !== QUOTE) return -1;
      if (after && (at = skipText(bytes, at, after)) < 0) return -1;
      byte = bytes[at];
    }
    while (byte === SPACE || byte === TAB || byte === separator) byte = bytes[++at];
    return filled && (byte === LF || byte === CR) && at - start <= LONGEST_LINE ? at : -1;
  }
}
