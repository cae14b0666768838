// fflate reads a zip either whole in memory or front to back. A workbook needs its parts streamed in an order of its own.
import { crc32 } from "node:zlib";
import { InputError } from "../../../calibration/input-error.js";
import { type BinaryFile, damaged, FieldReader } from "../binary/binary-file.js";
import { inflate, piecesOf } from "../binary/inflate.js";
import { checkUnpackedSize } from "../table/limits.js";

interface Entry {
  method: number;
  checksum: number;
  packed: number;
  size: number;
  header: number;
}

const [STORED, DEFLATED] = [0, 8];
/** In a 32-bit field: the value is in the 64-bit extension. */
const IN_ZIP64 = 0xffffffff;

function directoryOf(file: BinaryFile): FieldReader {
  // The end record is 22 bytes and a comment of at most 65,535.
  const tailStart = Math.max(0, file.size - 65_557);
  const found = file.read(tailStart, file.size - tailStart).lastIndexOf("PK\x05\x06");
  if (found < 0) throw damaged("its table of contents is missing, so it may be cut short");
  const at = (position: number): FieldReader => new FieldReader(file, position, file.size, true);
  const end = at(tailStart + found + 12);
  let [length, start] = [end.uint32(), end.uint32()];
  if (length === IN_ZIP64 || start === IN_ZIP64) {
    const end64 = at(at(tailStart + found - 12).uint64() + 40);
    [length, start] = [end64.uint64(), end64.uint64()];
  }
  if (length > 1 << 24) throw damaged("its table of contents is impossibly long");
  return new FieldReader(file, start, start + length, true);
}

function readEntry(directory: FieldReader): [name: string, Entry] {
  const fixed = directory.bytes(46);
  if (fixed.toString("latin1", 0, 4) !== "PK\x01\x02") throw damaged("its table of contents cannot be read");
  const name = directory.bytes(fixed.readUInt16LE(28)).toString();
  const extraStart = directory.skip(fixed.readUInt16LE(30));
  const extra = new FieldReader(directory.file, extraStart, directory.position, true);
  directory.skip(fixed.readUInt16LE(32));
  const narrow = [24, 20, 42].map((at) => fixed.readUInt32LE(at));
  if (narrow.includes(IN_ZIP64)) {
    while (extra.uint16() !== 1) extra.skip(extra.uint16());
    extra.skip(2);
  }
  const [size, packed, header] = narrow.map((value) => (value === IN_ZIP64 ? extra.uint64() : value));
  return [name, { method: fixed.readUInt16LE(10), checksum: fixed.readUInt32LE(16), size, packed, header }];
}

export class Zip {
  private readonly entries = new Map<string, Entry>();
  private totalBytes = 0;
  private bytesRead = 0;

  constructor(
    private readonly file: BinaryFile,
    private readonly progress: (fraction: number) => void,
  ) {
    if (file.read(0, Math.min(2, file.size)).toString() !== "PK") {
      throw new InputError(
        "This is not an .xlsx workbook, or it has a password. In Excel, save it as .xlsx without one.",
      );
    }
    for (const directory = directoryOf(file); directory.position < directory.end;) {
      const [name, entry] = readEntry(directory);
      this.entries.set(name.replaceAll("\\", "/").toLowerCase(), entry);
      checkUnpackedSize((this.totalBytes += entry.size));
    }
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  *read(name: string): Generator<Uint8Array> {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw damaged(`its part ${name} is missing`);
    if (entry.method !== STORED && entry.method !== DEFLATED) throw damaged(`${name} is packed in an unknown way`);
    const local = this.file.read(entry.header, 30);
    const start = entry.header + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
    let [size, checksum] = [0, 0];
    for (const piece of (entry.method === STORED ? piecesOf : inflate)(this.file, start, entry.packed)) {
      if (piece.length === 0) continue;
      if ((size += piece.length) > entry.size) throw damaged(`${name} is longer than it says`);
      // Several sheets may name one part, so the limit must also hold for what is really unpacked.
      checkUnpackedSize((this.bytesRead += piece.length));
      checksum = crc32(piece, checksum);
      this.progress(Math.min(1, this.bytesRead / this.totalBytes));
      yield piece;
    }
    if (checksum !== entry.checksum) throw damaged(`${name} fails its checksum`);
  }
}
