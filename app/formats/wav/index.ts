// WAV, as sound cards and some analysers record hits: Microsoft's RIFF chunks, with integer or floating-point samples.
import { InputError } from "../../../calibration/input-error.js";
import { warning } from "../../../calibration/warnings.js";
import { BinaryFile, damaged } from "../binary/binary-file.js";
import { tablesOfGroups, valuesOf } from "../binary/channel-tables.js";
import { NUMBER_TYPES as N, type NumberType } from "../binary/stored-numbers.js";
import type { Format } from "../format.js";
import { checkColumnCount } from "../table/limits.js";
import type { FileTable, ReadContext } from "../table/table-reader.js";

/** The unit of integer samples, which run from −1 to 1. Floats may be in any unit, and do not say which. */
export const FULL_SCALE = "full scale";
const [INTEGERS, FLOATS, EXTENSIBLE] = [1, 3, 0xfffe];
const int24: NumberType = { bytes: 3, get: (view, at) => (view.getInt8(at + 2) << 16) | view.getUint16(at, true) };
/** By the coding, and then by a sample's bytes. */
const TYPES: Partial<Record<number, Partial<Record<number, NumberType>>>> = {
  [INTEGERS]: { 1: N.uint8, 2: N.int16, 3: int24, 4: N.int32 },
  [FLOATS]: { 4: N.float32, 8: N.float64 },
};

/** The format chunk, and where the samples start with how many bytes they are said to have. */
function findChunks(file: BinaryFile): { format: Buffer; start: number; bytes: number } {
  let format: Buffer | undefined;
  for (let at = 12, count = 0; at + 8 <= file.size && count < 1000; count++) {
    const head = file.read(at, 8);
    const [id, bytes, start] = [head.toString("latin1", 0, 4), head.readUInt32LE(4), at + 8];
    if (id === "data" && format) return { format, start, bytes };
    if (id === "fmt " && bytes >= 16 && start + bytes <= file.size)
      format = Buffer.from(file.read(start, Math.min(bytes, 40)));
    at = start + bytes + (bytes % 2);
  }
  throw damaged("its format or its samples are missing");
}

export function* readWav(path: string, context: ReadContext): Generator<FileTable> {
  const file = BinaryFile.open(path);
  try {
    const { format, start, bytes } = findChunks(file);
    const [count, rate, stride] = [format.readUInt16LE(2), format.readUInt32LE(4), format.readUInt16LE(12)];
    const coding = format.readUInt16LE(format.readUInt16LE(0) === EXTENSIBLE && format.length >= 26 ? 24 : 0);
    if (!TYPES[coding]) throw new InputError("Its samples are compressed. Save it as WAV with PCM or float samples.");
    const type = TYPES[coding][stride / count];
    if (!type || rate === 0) throw damaged("its format cannot be read");
    checkColumnCount(count);
    // A program that streams, or writes RF64, does not put the length here.
    const isStated = bytes > 0 && bytes < 0xffffffff;
    const samples = Math.floor(Math.min(isStated ? bytes : Infinity, file.size - start) / stride);
    if (samples === 0) throw damaged("it ends before its first samples");
    if (isStated && start + bytes > file.size)
      context.warn(warning("cut-short", "The file ends before its last samples; it was read up to there."));
    const [zero, full] = [type === N.uint8 ? 128 : 0, 2 ** (8 * type.bytes - 1)];
    const stored = { file, type, littleEndian: true, stride, count: samples };
    const channels = Array.from({ length: count }, (_, i) => ({
      ...{ name: "", unit: coding === INTEGERS ? FULL_SCALE : "", rate, samples },
      open: () =>
        valuesOf(
          { ...stored, start: start + i * type.bytes },
          coding === INTEGERS ? (raw) => (raw - zero) / full : undefined,
        ),
    }));
    yield* tablesOfGroups([channels], context);
  } finally {
    file.close();
  }
}

/** It is read when it is named. A folder is not searched for it, since a sound file beside the forces is a microphone's. */
export const wav: Format = {
  extensions: [],
  reader: {
    recognise: ({ signature }) => (/^(RIFF|RF64)[^]{4}WAVE/.test(signature) ? "WAV" : undefined),
    read: readWav,
  },
};
