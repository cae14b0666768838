// The container of a level 5 MAT-file, after MathWorks' "MAT-File Format": a header, then tagged elements.
import { InputError } from "../../../calibration/input-error.js";
import { type BinaryFile, damaged, FieldReader } from "../binary/binary-file.js";
import { inflate } from "../binary/inflate.js";
import { viewOf } from "../binary/stored-numbers.js";
import { checkUnpackedSize } from "../table/limits.js";

export interface Element {
  type: number;
  content: FieldReader;
  bytes: number;
}

export const MATRIX = 14;
const COMPRESSED = 15;
const HEADER = 128;
const SAVE_AGAIN = "In MATLAB, load it and save it again with save('name.mat', '-v7').";

export function nextElement(fields: FieldReader): Element {
  const { file, littleEndian } = fields;
  const word = fields.uint32();
  // Up to four bytes of content share eight bytes with their tag.
  const small = word > 0xffff;
  const type = word & 0xffff;
  const bytes = small ? word >>> 16 : fields.uint32();
  if (small && bytes > 4) throw damaged("an element has an impossible tag");
  if (fields.position + bytes > fields.end) throw damaged("a variable is cut short");
  const start = fields.position;
  fields.position += small ? 4 : type === COMPRESSED ? bytes : Math.ceil(bytes / 8) * 8;
  return { type, bytes, content: new FieldReader(file, start, start + bytes, littleEndian) };
}

function isLittleEndian(file: BinaryFile): boolean {
  const header = file.read(0, Math.min(HEADER, file.size));
  const mark = header.toString("latin1", 124);
  if (mark === "\x00\x01IM" || mark === "\x01\x00MI") return mark.endsWith("IM");
  if (mark === "\x00\x02IM" || mark === "\x02\x00MI" || header.includes("MATLAB 7.3")) {
    throw new InputError(`This is a MAT 7.3 (HDF5) file, which cannot be read. ${SAVE_AGAIN}`);
  }
  throw new InputError(`This is not a level 5 MAT-file; it may be level 4, or Octave's text format. ${SAVE_AGAIN}`);
}

/** A zlib stream is two bytes of header, deflate, and four bytes of checksum. */
function unpack({ content, bytes }: Element): Generator<Uint8Array> {
  return inflate(content.file, content.position + 2, bytes - 6);
}

function unpackedSize(element: Element): number {
  for (const piece of unpack(element)) {
    if (piece.length >= 8) return 8 + viewOf(piece).getUint32(4, element.content.littleEndian);
  }
  throw damaged("a compressed variable is empty");
}

function adler32(checksum: number, bytes: Uint8Array): number {
  let [a, b] = [checksum & 0xffff, checksum >>> 16];
  for (let i = 0; i < bytes.length;) {
    // So few that the sums stay small integers.
    for (const end = Math.min(i + 2000, bytes.length); i < end; i++) b += a += bytes[i];
    a %= 65521;
    b %= 65521;
  }
  return b * 0x10000 + a;
}

/**
 * The file's variables. A matrix is stored column after column and read row by row, so compressed ones are first
 * unpacked into the file that `scratch` gives.
 */
export function variablesIn(
  file: BinaryFile,
  scratch: () => BinaryFile,
  progress: (fraction: number) => void,
): Element[] {
  const fields = new FieldReader(file, HEADER, file.size, isLittleEndian(file));
  const stored: { element: Element; size: number }[] = [];
  let total = 0;
  while (fields.position < fields.end) {
    const element = nextElement(fields);
    if (element.type !== MATRIX && element.type !== COMPRESSED)
      throw damaged("it holds something other than a variable");
    const size = element.type === COMPRESSED ? unpackedSize(element) : 0;
    checkUnpackedSize((total += size));
    if (stored.push({ element, size }) > 100_000)
      throw new InputError("The file has over 100000 variables. Save fewer.");
  }

  return stored.map(({ element, size }) => {
    if (element.type !== COMPRESSED) return element;
    const unpacked = scratch();
    const start = unpacked.size;
    let checksum = 1;
    for (const piece of unpack(element)) {
      if (unpacked.size + piece.length > start + size + 8) throw damaged("a variable is longer than it says");
      unpacked.append(piece);
      checksum = adler32(checksum, piece);
      progress(Math.min(1, unpacked.size / total));
    }
    if (checksum !== file.read(element.content.end - 4, 4).readUInt32BE())
      throw damaged("a variable fails its checksum");
    return nextElement(new FieldReader(unpacked, start, unpacked.size, fields.littleEndian));
  });
}
