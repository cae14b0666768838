import { LIMITS } from "../table/limits.js";

// Literal constants, which the compiler folds into the loop.
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const ZERO = 48;
const LETTER_E = 101;

/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

/** The digits from `from` up to `to` as one whole number, whatever sign and mark stand among them. */
function longMantissa(bytes: Buffer, from: number, to: number): number {
  let mantissa = 0;
  for (let at = from; at < to; at++) if (bytes[at] >= ZERO) mantissa = mantissa * 10 + (bytes[at] - ZERO);
  return mantissa;
}

/** Reads a line's plain numbers straight from its bytes, each exactly as `Number` would. The hot loop of text import. */
export class RowScanner {
  /** The line's leading fields; NaN for an empty one. */
  readonly values = new Float64Array(LIMITS.columns);
  /** How many of `values` the last scan filled. */
  count = 0;
  private readonly separator: number;
  private readonly decimal: number;

  /** A space as `separator` stands for any run of spaces and tabs. With no `decimal` mark, only whole numbers pass. */
  constructor(separator: string, decimal: "." | "," | undefined) {
    this.separator = separator.charCodeAt(0);
    this.decimal = decimal?.charCodeAt(0) ?? -1;
  }

  /** True if the whole line was read; false if it stopped at field `count`, which is not a plain number. */
  scan({ bytes, start }: { bytes: Buffer; start: number }): boolean {
    return this.findEnd(bytes, start) >= 0;
  }

  /** Scans the line that begins at `at`, and returns where its CR or LF is; -1 if it stopped before. */
  findEnd(bytes: Buffer, at: number): number {
    const { values, separator, decimal } = this;
    const spaced = separator === SPACE;
    const padding = separator === TAB ? SPACE : TAB;
    let count = 0;
    while (count < values.length) {
      let byte = bytes[at];
      while (byte === SPACE || byte === padding) byte = bytes[++at];
      const quoted = byte === QUOTE;
      if (quoted) byte = bytes[++at];

      const first = at;
      const negative = byte === MINUS;
      if (negative || byte === PLUS) byte = bytes[++at];
      let digits = 0 - at;
      // In 32 bits, which is quicker and holds nine digits.
      let short = 0;
      let exponent = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) short = (Math.imul(short, 10) + byte - ZERO) | 0;
      if (byte === decimal && (quoted || decimal !== separator)) {
        const point = at;
        byte = bytes[++at];
        for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) short = (Math.imul(short, 10) + byte - ZERO) | 0;
        exponent = point + 1 - at;
        digits--;
      }
      digits += at;

      let value = NaN;
      if (digits > 0) {
        const mantissa = digits <= 9 ? short : digits <= 16 ? longMantissa(bytes, first, at) : Infinity;
        if ((byte | 32) === LETTER_E) {
          byte = bytes[++at];
          const below = byte === MINUS;
          if (below || byte === PLUS) byte = bytes[++at];
          if ((byte - ZERO) >>> 0 >= 10) break;
          let power = 0;
          for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) power = Math.min(power * 10 + (byte - ZERO), 1e6);
          exponent = below ? exponent - power : exponent + power;
        }
        if (mantissa <= Number.MAX_SAFE_INTEGER && exponent >= -22 && exponent <= 22) {
          // Both operands are exact, so the one rounding gives the nearest double.
          value = exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
          if (negative) value = -value;
        } else {
          const text = bytes.toString("latin1", first, at);
          value = Number(decimal === COMMA ? text.replace(",", ".") : text);
          if (!Number.isFinite(value)) break;
        }
      } else if (at > first) break;

      if (byte === separator && !quoted && !spaced) {
        values[count++] = value;
        at++;
        continue;
      }
      if (quoted) {
        if (byte !== QUOTE) break;
        byte = bytes[++at];
      }
      const last = at;
      while (byte === SPACE || byte === padding) byte = bytes[++at];
      const ended = byte === LF || byte === CR;
      if (!ended && (spaced ? at === last : byte !== separator)) break;
      values[count++] = value;
      if (ended) {
        this.count = count;
        return at;
      }
      if (!spaced) at++;
    }
    this.count = count;
    return -1;
  }
}
