// The hot loop of the text driver. The readline parser alone, with no number read, is slower than the port is; so
// lines that are plainly good are read here straight from the bytes, and every other line is left to the general path.
import { DELIMITERS, type Layout, parseNumber } from "./layout.js";
import { CR, LF, LONGEST_LINE } from "./line-reader.js";

const [SPACE, PLUS, COMMA, MINUS, POINT, ZERO, COLON, SEMICOLON, EQUALS, LOWER_E] = Buffer.from(" +,-.0:;=e");
/** Up to 15 digits and these powers of ten are exact doubles, so their quotient is rounded once, as Number() rounds. */
const EXACT_DIGITS = 15;
const POWERS = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

export interface RowSink {
  add(row: Float64Array): void;
}

export class PlainLines {
  private readonly delimiter: number;
  private readonly labels: (Uint8Array | null)[];
  private readonly row: Float64Array;

  constructor(
    layout: Layout,
    private readonly sink: RowSink,
  ) {
    this.delimiter = DELIMITERS[layout.delimiter].charCodeAt(0);
    this.labels = layout.labels.map((label) => (label === null ? null : Buffer.from(label, "latin1")));
    this.row = new Float64Array(layout.labels.length);
  }

  /** Reads from `start`, where a line begins, and returns where the first line begins that it cannot take. */
  read(bytes: Buffer, start: number): number {
    const { delimiter, labels, row, sink } = this;
    const decimalComma = delimiter === COMMA ? POINT : COMMA;
    // With a line end as the last byte read, no loop below needs to look for the end of the array.
    const end = Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR));
    while (start < end) {
      let at = start;
      let byte = bytes[at];
      if (byte === LF || byte === CR) {
        start++;
        continue;
      }
      for (let field = 0; field < labels.length; field++) {
        if (field > 0) {
          if (delimiter !== SPACE) while (byte === SPACE) byte = bytes[++at];
          if (byte !== delimiter) return start;
          byte = bytes[++at];
        }
        while (byte === SPACE) byte = bytes[++at];

        const label = labels[field];
        if (label === null) {
          const from = at;
          while (byte > COMMA && byte < 127 && byte !== SEMICOLON && byte !== EQUALS) byte = bytes[++at];
          if (at === from || bytes[from] === COLON || bytes[at - 1] === COLON) return start;
          continue;
        }
        if (label.length > 0) {
          for (let i = 0; i < label.length; i++) if (bytes[at++] !== label[i]) return start;
          while ((byte = bytes[at]) === SPACE) at++;
        }

        const from = at;
        const negative = byte === MINUS;
        if (negative || byte === PLUS) byte = bytes[++at];
        let mantissa = 0;
        let digits = 0;
        let decimals = 0;
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at], digits++) mantissa = mantissa * 10 + (byte - ZERO);
        if (byte === POINT || byte === decimalComma) {
          for (; ((byte = bytes[++at]) - ZERO) >>> 0 < 10; decimals++) mantissa = mantissa * 10 + (byte - ZERO);
        }
        if (digits === 0) return start;
        if ((byte | 0x20) === LOWER_E || digits + decimals > EXACT_DIGITS) {
          while (byte >= PLUS && byte !== COMMA && byte !== SEMICOLON) byte = bytes[++at];
          row[field] = parseNumber(bytes.toString("latin1", from, at));
          if (Number.isNaN(row[field])) return start;
        } else {
          row[field] = (negative ? -mantissa : mantissa) / POWERS[decimals];
        }
      }
      while (byte === SPACE || byte === delimiter) byte = bytes[++at];
      if ((byte !== LF && byte !== CR) || at - start > LONGEST_LINE) return start;
      sink.add(row);
      start = at + 1;
    }
    return start;
  }
}
