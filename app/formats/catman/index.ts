import { InputError } from "../../../calibration/input-error.js";
import { warning } from "../../../calibration/warnings.js";
import { BinaryFile, damaged } from "../binary/binary-file.js";
import { groupChannels, type LoneChannel, tablesOfGroups, valuesOf } from "../binary/channel-tables.js";
import { NUMBER_TYPES } from "../binary/stored-numbers.js";
import type { FileStart, Format } from "../format.js";
import { roleFromName } from "../../../native-bridge/samples/headings.js";
import type { FileTable, ReadContext } from "../table/table-reader.js";
import { type ChannelHeader, readHeader, VERSION } from "./header.js";

/** Two-byte values count this many steps from the channel's minimum to its maximum, which stand before them. */
const STEPS = 32767;
const RANGE_BYTES = 16;
/** Room, for each channel, for the short texts that catman puts behind the values. Their size is not stated. */
const TRAILER_BYTES = 64;

type Channel = LoneChannel & ChannelHeader;

/** The values lie channel after channel. */
function channelsIn(file: BinaryFile, context: ReadContext): Channel[] {
  const { channels: headers, dataStart } = readHeader(file);
  let end = dataStart;
  const channels = headers
    .filter(({ length }) => length > 0)
    .map((header): Channel => {
      const { type, length } = header;
      const hasRange = type === NUMBER_TYPES.uint16;
      const start = end + (hasRange ? RANGE_BYTES : 0);
      end = start + length * type.bytes;
      const samples = Math.max(0, Math.min(length, Math.floor((file.size - start) / type.bytes)));
      const stored = { file, type, littleEndian: true, start, stride: type.bytes, count: samples };
      let valueOf = (raw: number): number => raw;
      if (hasRange && samples > 0) {
        const range = file.read(start - RANGE_BYTES, RANGE_BYTES);
        const [min, max] = [range.readDoubleLE(0), range.readDoubleLE(8)];
        valueOf = (raw) => min + (raw * (max - min)) / STEPS;
      }
      return { ...header, samples, open: () => valuesOf(stored, valueOf) };
    });
  if (channels.length === 0) throw new InputError("The file holds no channel with numbers in it.");
  if (end > file.size) {
    // A length that damage has made too great would look the same, and put the next channel's values into this one.
    if (channels.some(({ length, samples }) => samples < length && samples > 0 && isOddOneOut(length, channels))) {
      throw damaged("a channel is longer than the file");
    }
    context.warn(warning("cut-short", `The file ends ${end - file.size} bytes early; it was read up to there.`));
  } else if (file.size > end + TRAILER_BYTES * (headers.length + 1)) {
    context.warn(warning("left-out", `${file.size - end} bytes that the header does not count were left out.`));
  }
  return channels;
}

function isOddOneOut(length: number, channels: Channel[]): boolean {
  return channels.length > 1 && channels.filter((channel) => channel.length === length).length === 1;
}

/** A computed channel may state no rate, and the time's step is rounded to single precision. */
const sampledTogether = (one: Channel, other: Channel): boolean =>
  one.rate && other.rate ? Math.abs(one.rate / other.rate - 1) < 2 ** -22 : one.length === other.length;

/** Times in fewer than eight bytes are too coarse for a long recording, and the stated step is exact. */
function withoutCoarseTime(group: Channel[]): Channel[] {
  const fine = group.filter((channel) => channel.type === NUMBER_TYPES.float64 || roleFromName(channel) !== "t");
  return fine.some(({ rate }) => rate) ? fine : group;
}

/** HBM catman's binary format. The channels of each rate make a table. */
export function readCatman(path: string, context: ReadContext): Generator<FileTable> {
  return BinaryFile.reading(path, (file) =>
    tablesOfGroups(groupChannels(channelsIn(file, context), sampledTogether).map(withoutCoarseTime), context),
  );
}

function recognise({ bytes }: FileStart): string | undefined {
  const version = bytes.length >= 6 ? bytes.readUInt16LE() : 0;
  // A little beyond the versions that are read, so that another is refused by name. No header reaches 16 MB.
  return version >= VERSION.oldestKnown && version <= VERSION.newest + 8 && bytes[5] === 0 ? "HBM catman" : undefined;
}

export const catman: Format = { extensions: ["bin"], reader: { recognise, read: readCatman } };
