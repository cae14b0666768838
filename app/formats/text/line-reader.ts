import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import iconv from "iconv-lite";
import { InputError } from "../../../calibration/input-error.js";
import { LIMITS } from "../table/limits.js";
import type { RowScanner } from "./row-scanner.js";

const BLOCK_BYTES = 1 << 18;
const LF = 10;
const CR = 13;

/** UTF-16 or UTF-32, by a byte-order mark or by the zero bytes of Latin text; undefined for a byte-wide encoding. */
function wideEncoding(head: Buffer): string | undefined {
  const mark = head.toString("hex", 0, 4);
  if (mark === "fffe0000") return "utf-32le";
  if (mark === "0000feff") return "utf-32be";
  if (mark.startsWith("fffe")) return "utf-16le";
  if (mark.startsWith("feff")) return "utf-16be";
  const zeros = [0, 0];
  const length = Math.min(head.length, 1024);
  for (let i = 0; i < length; i++) if (head[i] === 0) zeros[i & 1]++;
  if (zeros[1] > length / 4 && zeros[0] < length / 16) return "utf-16le";
  if (zeros[0] > length / 4 && zeros[1] < length / 16) return "utf-16be";
  return undefined;
}

/** Nothing in a file names its code page, so one is recognised by the headings that it alone turns into sense. */
const CODE_PAGES: [name: string, heading: RegExp][] = [
  ["windows-1251", /время|сила|(^|[[(,;\t ])(к?Н|мк?с)($|[\]),;\t ])/i],
  ["gbk", /时间|切削力|μs/],
  ["shift_jis", /時間|切削抵抗|μs/],
  ["cp850", /(^|[[(,;\t /])µs\b/],
];

function decodeNarrow(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString().replace(/^\uFEFF+/, "");
  const page = CODE_PAGES.find(([name, heading]) => heading.test(iconv.decode(bytes, name)));
  return iconv.decode(bytes, page?.[0] ?? "windows-1252");
}

/** Decodes a whole small text, or the start of a file, as the LineReader would. */
export function decodeText(bytes: Buffer): string {
  const wide = wideEncoding(bytes);
  return wide ? iconv.decode(bytes, wide) : decodeNarrow(bytes);
}

/**
 * Streams the lines of a text file as bytes, so that rows of numbers never become strings. Takes UTF-8, UTF-16, UTF-32
 * and legacy code pages, with LF, CRLF or CR. Call `close` in a `finally`.
 */
export class LineReader {
  /** The current line is `bytes[start]` up to but not including `bytes[end]`, which is always CR or LF. */
  readonly bytes = Buffer.allocUnsafe(LIMITS.lineBytes + 2 * BLOCK_BYTES);
  start = 0;
  end = 0;
  /** Counted from 1. */
  number = 0;
  /** False for a last line with no line end, which may have been cut short. */
  ended = true;

  private readonly file: number;
  private readonly size: number;
  private readonly block = Buffer.allocUnsafe(BLOCK_BYTES);
  private decoder?: ReturnType<typeof iconv.getDecoder>;
  private position = 0;
  private cursor = 0;
  private filled = 0;
  private afterCr = false;

  constructor(
    path: string,
    private readonly progress: (fraction: number) => void = () => {},
  ) {
    this.file = openSync(path, "r");
    this.size = fstatSync(this.file).size;
  }

  /** Moves to the next line; false at the end of the file. */
  next(): boolean {
    const bytes = this.bytes;
    for (;;) {
      if (this.afterCr && this.cursor < this.filled) {
        if (bytes[this.cursor] === LF) this.cursor++;
        this.afterCr = false;
      }
      let end = this.cursor;
      // Ends every search for a line end, here and in a scanner.
      bytes[this.filled] = LF;

      for (let byte = bytes[end]; byte > CR || (byte !== LF && byte !== CR);) byte = bytes[++end];
      if (end - this.cursor > LIMITS.lineBytes) {
        throw new InputError(
          `Line ${this.number + 1} is longer than the limit of ${LIMITS.lineBytes} bytes. Save the file as text with one row per sample.`,
        );
      }
      this.ended = end < this.filled;
      if (!this.ended && this.position < this.size) {
        this.refill();
        continue;
      }
      if (!this.ended && end === this.cursor) return false;
      this.start = this.cursor;
      this.end = end;
      this.cursor = this.ended ? end + 1 : end;
      this.afterCr = bytes[end] === CR;
      this.number++;
      return true;
    }
  }

  /** Moves to the next line if it is all numbers and wholly in memory. Saves going over its bytes twice. */
  nextScanned(scanner: RowScanner): boolean {
    const { bytes, filled } = this;
    const start = this.afterCr && bytes[this.cursor] === LF ? this.cursor + 1 : this.cursor;
    const end = start < filled ? scanner.findEnd(bytes, start) : -1;
    if (end < 0 || end === filled) return false;
    this.start = start;
    this.end = end;
    this.cursor = end + 1;
    this.afterCr = bytes[end] === CR;
    this.number++;
    return true;
  }

  /** The current line. */
  text(): string {
    return decodeNarrow(this.bytes.subarray(this.start, this.end));
  }

  /** Goes back to before the first line. */
  rewind(): void {
    this.position = this.cursor = this.filled = this.number = 0;
    this.afterCr = false;
  }

  close(): void {
    closeSync(this.file);
  }

  private refill(): void {
    this.progress(this.position / this.size);
    this.filled = this.bytes.copy(this.bytes, 0, this.cursor, this.filled);
    this.cursor = 0;
    let block = this.block.subarray(0, readSync(this.file, this.block, 0, BLOCK_BYTES, this.position));
    const first = this.position === 0;
    this.position = block.length > 0 ? this.position + block.length : this.size;
    if (first) {
      const encoding = wideEncoding(block);
      this.decoder = encoding ? iconv.getDecoder(encoding) : undefined;
      if (block.toString("hex", 0, 3) === "efbbbf") block = block.subarray(3);
    }
    this.filled += this.decoder
      ? this.bytes.write(this.decoder.write(block), this.filled)
      : block.copy(this.bytes, this.filled);
  }
}
