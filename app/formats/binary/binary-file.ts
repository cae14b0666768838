import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../../calibration/input-error.js";

const READ_AHEAD = 64 * 1024;

export function damaged(cause: string): InputError {
  return new InputError(`The file is damaged: ${cause}. Copy it again from its source, or save it again.`);
}

/** Random access to a file's bytes. A read past the end is reported as damage, so callers need no bounds checks. */
export class BinaryFile {
  size: number;
  private window = Buffer.alloc(0);
  private windowStart = 0;

  private constructor(private readonly descriptor: number) {
    this.size = fstatSync(descriptor).size;
  }

  static open(path: string): BinaryFile {
    return new BinaryFile(openSync(path, "r"));
  }

  /** Keeps the file open for as long as `read` yields. */
  static *reading<Item>(path: string, read: (file: BinaryFile) => Iterable<Item>): Generator<Item> {
    const file = BinaryFile.open(path);
    try {
      yield* read(file);
    } finally {
      file.close();
    }
  }

  /** An empty file to append to. It has no name, so nothing is left behind however the program ends. */
  static scratch(): BinaryFile {
    const folder = mkdtempSync(join(tmpdir(), "millforce-"));
    const file = new BinaryFile(openSync(join(folder, "unpacked"), "w+"));
    rmSync(folder, { recursive: true, force: true });
    return file;
  }

  append(bytes: Uint8Array): void {
    writeFileSync(this.descriptor, bytes);
    this.size += bytes.length;
  }

  /** The bytes stay valid after later reads. */
  read(position: number, length: number): Buffer {
    if (position < 0 || length < 0 || position + length > this.size) throw damaged("it ends too early");
    if (position < this.windowStart || position + length > this.windowStart + this.window.length) {
      const window = Buffer.allocUnsafe(Math.min(Math.max(length, READ_AHEAD), this.size - position));
      if (readSync(this.descriptor, window, 0, window.length, position) < window.length) {
        throw damaged("it became shorter while it was read");
      }
      this.window = window;
      this.windowStart = position;
    }
    return this.window.subarray(position - this.windowStart, position - this.windowStart + length);
  }

  close(): void {
    closeSync(this.descriptor);
  }
}

/** Reads the fields of a header one after another, never past `end`. */
export class FieldReader {
  constructor(
    readonly file: BinaryFile,
    public position: number,
    readonly end: number,
    readonly littleEndian: boolean,
  ) {}

  /** Steps over `length` bytes and gives their position. */
  skip(length: number): number {
    if (this.position + length > this.end) throw damaged("a header runs past its own end");
    this.position += length;
    return this.position - length;
  }

  bytes(length: number): Buffer {
    return this.file.read(this.skip(length), length);
  }

  uint16(): number {
    return this.littleEndian ? this.bytes(2).readUInt16LE() : this.bytes(2).readUInt16BE();
  }

  uint32(): number {
    return this.littleEndian ? this.bytes(4).readUInt32LE() : this.bytes(4).readUInt32BE();
  }

  uint64(): number {
    const [first, second] = [this.uint32(), this.uint32()];
    return this.littleEndian ? first + second * 2 ** 32 : second + first * 2 ** 32;
  }
}
