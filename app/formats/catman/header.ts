import { InputError } from "../../../calibration/input-error.js";
import { type BinaryFile, damaged, FieldReader } from "../binary/binary-file.js";
import { rateOfStep } from "../binary/channel-tables.js";
import { NUMBER_TYPES, type NumberType } from "../binary/stored-numbers.js";
import { decodeText } from "../text/encoding.js";

/** The file's first number. catman 4.5 wrote 5010; 5011 added the reserved strings, and 5012 the sensor's text. */
export const VERSION = { oldestKnown: 5001, oldestRead: 5010, reservedStrings: 5011, sensorText: 5012, newest: 5012 };
/** In a channel's extended header. An older, shorter one lacks the precision, and its values are doubles. */
const AT = { stepMs: 8, precision: 140 };
const PRECISIONS = [NUMBER_TYPES.float64, NUMBER_TYPES.float32, NUMBER_TYPES.uint16];
const SAVE_AGAIN = "In catman, export the numeric channels again, in the current binary format or as ASCII.";

export interface ChannelHeader {
  name: string;
  unit: string;
  length: number;
  /** Hz */
  rate?: number;
  type: NumberType;
}

const text = (fields: FieldReader): string => decodeText(fields.bytes(fields.uint16())).replaceAll("\0", "").trim();

function readChannel(fields: FieldReader, version: number): ChannelHeader {
  fields.skip(2); // Its number in catman's database
  const length = fields.uint32();
  const [name, unit] = [text(fields), text(fields)];
  fields.skip(fields.uint16()); // Comment
  const isNumeric = fields.uint16() === 0;
  fields.skip(2 + 8); // Width and date
  const extendedSize = fields.uint32();
  const extended = fields.file.read(fields.skip(extendedSize), Math.min(extendedSize, AT.precision + 1));
  fields.skip(2); // Kinds of linearisation and of scale, which the values have been through
  fields.skip(8 * fields.bytes(1)[0] + 2); // Points of the scale, and type of thermocouple
  fields.skip(fields.uint16()); // Formula
  if (version >= VERSION.sensorText) fields.skip(fields.uint32());

  // How much room these take is not published, so the channels behind them could not be found.
  if (!isNumeric && length > 0) throw new InputError(`The channel "${name}" holds text or objects. ${SAVE_AGAIN}`);
  const type = PRECISIONS.at(extended.at(AT.precision) ?? 0);
  if (!type) throw damaged(`the channel "${name}" has an unknown precision`);
  const rate = extended.length >= AT.stepMs + 8 ? rateOfStep(extended.readDoubleLE(AT.stepMs) / 1000) : undefined;
  return { name, unit, length, rate, type };
}

/** The channels, and the byte at which the values of the first begin. */
export function readHeader(file: BinaryFile): { channels: ChannelHeader[]; dataStart: number } {
  const version = file.read(0, 2).readUInt16LE();
  if (version < VERSION.oldestRead || version > VERSION.newest) {
    throw new InputError(`This is catman's binary format ${version}; only 5010 to 5012 can be imported. ${SAVE_AGAIN}`);
  }
  const dataStart = file.read(2, 4).readUInt32LE();
  const fields = new FieldReader(file, 6, dataStart, true);
  const strings = version >= VERSION.reservedStrings ? 1 + 32 : 1;
  for (let i = 0; i < strings; i++) fields.skip(fields.uint16());
  const count = fields.uint16();
  fields.skip(4 + 4 * count + 4); // Greatest length, each channel's offset, and reduction factor
  return { channels: Array.from({ length: count }, () => readChannel(fields, version)), dataStart };
}
