import { InputError } from "../../../calibration/input-error.js";
import { warning } from "../../../calibration/warnings.js";
import { BinaryFile, damaged } from "../binary/binary-file.js";
import { type LoneChannel, rateOfStep, tablesOfGroups, valuesOf } from "../binary/channel-tables.js";
import { NUMBER_TYPES } from "../binary/stored-numbers.js";
import type { Format } from "../format.js";
import type { FileTable, ReadContext } from "../table/table-reader.js";
import { decodeText } from "../text/encoding.js";

/** Where the header's fields lie, after DATAQ's description of the CODAS format. All are little-endian. */
const AT = { table: 4, entrySize: 5, headerSize: 6, dataSize: 8, trailerSize: 12, namesSize: 16, step: 28, flags: 100 };
const IN_ENTRY = { slope: 8, intercept: 16, unit: 24, end: 30 };
const FIXED_PART = 110;
const END_MARK = 0x8001;
const HIGH_RESOLUTION = 1 << 1;
const PACKED = 1 << 14;
/** The standard header has room for this many channels; a multiplexer's has room for 144 or more. */
const STANDARD_ENTRIES = 29;
/** The comments of event markers follow the names, and their size is not stated. */
const ROOM_FOR_COMMENTS = 4096;

/** The format has no signature, but its header is a table of equal entries with a mark at the end. */
function hasHeader(bytes: Buffer): boolean {
  if (bytes.length < FIXED_PART) return false;
  const [table, entry, size] = [bytes[AT.table], bytes[AT.entrySize], bytes.readUInt16LE(AT.headerSize)];
  if (table < FIXED_PART || entry < IN_ENTRY.end || size < table + entry + 2) return false;
  if (size <= bytes.length) return bytes.readUInt16LE(size - 2) === END_MARK;
  return table === FIXED_PART && entry === 36 && (size - table - 2) % entry === 0 && bytes.includes(0);
}

/** The texts that end in a NUL. */
const textsIn = (bytes: Buffer): string[] =>
  bytes
    .toString("latin1")
    .split("\0")
    .slice(0, -1)
    .map((text) => decodeText(Buffer.from(text, "latin1")).trim());

function channelsIn(file: BinaryFile, context: ReadContext): LoneChannel[] {
  const header = file.read(0, file.read(AT.headerSize, 2).readUInt16LE());
  if (!hasHeader(header) || header.length !== header.readUInt16LE(AT.headerSize)) {
    throw damaged("its header is not WinDaq's");
  }
  const flags = header.readUInt16LE(AT.flags);
  if (flags & PACKED) {
    throw new InputError(
      "This is a packed WinDaq file, whose channels have rates of their own; it cannot be imported. In WinDaq Waveform Browser, save it as a spreadsheet (CSV).",
    );
  }
  const entries = Math.floor((header.length - header[AT.table] - 2) / header[AT.entrySize]);
  // In the standard header the higher bits hold other things.
  const count = entries > STANDARD_ENTRIES ? header[0] : header[0] & 31;
  if (count === 0 || count > entries) throw damaged(`its header counts ${count} channels`);
  const stride = 2 * count;
  const dataSize = header.readUInt32LE(AT.dataSize);
  if (dataSize === 0) throw damaged("its header counts no samples, as when WinDaq did not close the recording");
  if (dataSize % stride !== 0) throw damaged("its samples do not divide among its channels");

  const namesStart = header.length + dataSize + header.readUInt32LE(AT.trailerSize);
  const end = namesStart + header.readUInt16LE(AT.namesSize);
  const samples = Math.floor(Math.min(dataSize, file.size - header.length) / stride);
  if (file.size < end) {
    const message = `The file ends early, with ${samples} of ${dataSize / stride} samples and without all of the channels' names.`;
    context.warn(warning("cut-short", message));
  } else if (file.size > end + ROOM_FOR_COMMENTS) {
    context.warn(warning("left-out", `${file.size - end} bytes that the header does not count were left out.`));
  }
  const names = file.size > namesStart ? textsIn(file.read(namesStart, Math.min(end, file.size) - namesStart)) : [];

  return Array.from({ length: count }, (_, i) => {
    const entry = header.subarray(header[AT.table] + i * header[AT.entrySize]);
    const [slope, intercept] = [entry.readDoubleLE(IN_ENTRY.slope), entry.readDoubleLE(IN_ENTRY.intercept)];
    if (!Number.isFinite(slope + intercept)) throw damaged(`the calibration of channel ${i + 1} is no number`);
    const start = header.length + 2 * i;
    const stored = { file, type: NUMBER_TYPES.int16, littleEndian: true, start, stride, count: samples };
    // At the usual resolution the two lowest bits mark events.
    const convert = (raw: number): number => (flags & HIGH_RESOLUTION ? raw / 4 : raw >> 2) * slope + intercept;
    return {
      name: names[i] ?? "",
      unit: textsIn(Buffer.of(...entry.subarray(IN_ENTRY.unit, IN_ENTRY.end), 0))[0],
      rate: rateOfStep(header.readDoubleLE(AT.step)),
      samples,
      open: () => valuesOf(stored, convert),
    };
  });
}

/** DATAQ's WinDaq recordings, with the standard or the multiplexer's header. */
export function readWindaq(path: string, context: ReadContext): Generator<FileTable> {
  return BinaryFile.reading(path, (file) => tablesOfGroups([channelsIn(file, context)], context));
}

export const windaq: Format = {
  extensions: ["wdq", "wdh"],
  reader: { recognise: ({ bytes }) => (hasHeader(bytes) ? "WinDaq" : undefined), read: readWindaq },
};
