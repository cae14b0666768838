import { LIMITS } from "../limits.js";
import type { LineReader } from "./line-reader.js";

const [TAB, SPACE, QUOTE, PLUS, MINUS, ZERO, LETTER_E] = [...'\t "+-0e'].map((letter) => letter.charCodeAt(0));

/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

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
  scan({ bytes, start, end }: Pick<LineReader, "bytes" | "start" | "end">): boolean {
    const { values, separator, decimal } = this;
    const spaced = separator === SPACE;
    const padding = separator === TAB ? SPACE : TAB;
    let at = start;
    let count = 0;
    while (count < values.length) {
      let byte = bytes[at];
      while (byte === SPACE || byte === padding) byte = bytes[++at];
      const quoted = byte === QUOTE;
      if (quoted) byte = bytes[++at];

      const first = at;
      const negative = byte === MINUS;
      if (negative || byte === PLUS) byte = bytes[++at];
      let digits = -at;
      let mantissa = 0;
      let exponent = 0;
      for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
      if (byte === decimal && (quoted || decimal !== separator)) {
        const point = at;
        for (byte = bytes[++at]; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) mantissa = mantissa * 10 + (byte - ZERO);
        exponent = point + 1 - at;
        digits--;
      }
      digits += at;

      let value = NaN;
      if (digits > 0) {
        if ((byte | 32) === LETTER_E) {
          byte = bytes[++at];
          const sign = byte === MINUS ? -1 : 1;
          if (byte === MINUS || byte === PLUS) byte = bytes[++at];
          if ((byte - ZERO) >>> 0 >= 10) break;
          let power = 0;
          for (; (byte - ZERO) >>> 0 < 10; byte = bytes[++at]) power = power * 10 + (byte - ZERO);
          exponent += sign * power;
        }
        if (mantissa <= Number.MAX_SAFE_INTEGER && exponent >= -22 && exponent <= 22) {
          // Both operands are exact, so the one rounding gives the nearest double.
          value = exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
          if (negative) value = -value;
        } else {
          value = Number(bytes.toString("latin1", first, at).replace(",", "."));
          if (!Number.isFinite(value)) break;
        }
      } else if (at > first) break;

      if (quoted) {
        if (byte !== QUOTE) break;
        byte = bytes[++at];
      }
      const last = at;
      while (byte === SPACE || byte === padding) byte = bytes[++at];
      if (at < end && (spaced ? at === last : byte !== separator)) break;
      values[count++] = value;
      if (at >= end) {
        this.count = count;
        return true;
      }
      if (!spaced) at++;
    }
    this.count = count;
    return false;
  }
}
