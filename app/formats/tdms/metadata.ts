// The metadata of one segment, after NI's "TDMS File Format Internal Structure".
import { InputError } from "../../../calibration/input-error.js";
import { damaged, type FieldReader } from "../binary/binary-file.js";
import { NUMBER_TYPES as N, type NumberType, viewOf } from "../binary/stored-numbers.js";
import { timestampType } from "./timestamp.js";

export type Properties = Map<string, string | number>;

/** How an object's values lie in each chunk of a segment. */
export interface RawIndex {
  count: number;
  /** What the values take together. Unused for DAQmx. */
  bytes: number;
  /** Absent for values that are no real numbers. */
  type?: NumberType;
  isText?: boolean;
  /** DAQmx writes one interleaved buffer per device; `offset` is the value's place in a row of `widths[buffer]` bytes. */
  daqmx?: { widths: number[]; buffers: number[]; offset: number };
}

export interface ObjectUpdate {
  path: string;
  index: RawIndex | "none" | "unchanged";
  properties: Properties;
}

const TEXT = 0x20;
const TYPES: Record<number, NumberType | undefined> = {
  ...{ 1: N.int8, 2: N.int16, 3: N.int32, 4: N.int64, 5: N.uint8, 6: N.uint16, 7: N.uint32, 8: N.uint64 },
  ...{ 9: N.float32, 10: N.float64, 0x19: N.float32, 0x1a: N.float64, 0x21: N.uint8, 0x44: timestampType },
};
const COMPLEX_BYTES: Record<number, number | undefined> = { 0x08000c: 8, 0x10000d: 16 };
/** DAQmx numbers its types in another order. */
const DAQMX_TYPES = [N.uint8, N.int8, N.uint16, N.int16, N.uint32, N.int32, N.uint64, N.int64, N.float32, N.float64];
const DAQMX_ANALOG = 0x1269;
/** NI's document gives the second code; its software writes the first. */
const DAQMX_DIGITAL = [0x126a, 0x1369];
/** No name or property that we use is longer, in bytes. */
const LONGEST_TEXT = 4096;
/** Other properties are not kept, so that a file cannot fill the memory with them. */
const USED_PROPERTY = /^(wf_|unit_string$|NI_UnitDescription$|NI_Scal|NI_Number_Of_Scales$)/;

function readText(fields: FieldReader): string {
  const length = fields.uint32();
  return fields.file.read(fields.skip(length), Math.min(length, LONGEST_TEXT)).toString("utf8");
}

function valueBytes(code: number): number {
  const bytes = TYPES[code]?.bytes ?? COMPLEX_BYTES[code];
  if (bytes !== undefined) return bytes;
  throw new InputError(
    `The file holds TDMS data type 0x${code.toString(16)}, which cannot be read; it may be damaged. ` +
      "In LabVIEW, convert extended-precision and fixed-point values to DBL before writing them.",
  );
}

function readCount(fields: FieldReader): number {
  if (fields.uint32() !== 1) throw damaged("a channel is not one-dimensional");
  return fields.uint64();
}

function readDaqmxIndex(fields: FieldReader, digital: boolean): RawIndex {
  fields.skip(4);
  const count = readCount(fields);
  const scalers = [];
  for (let left = fields.uint32(); left > 0; left--) {
    if (scalers.length > 64) throw damaged("a DAQmx channel has too many scalers");
    scalers.push({ type: DAQMX_TYPES.at(fields.uint32()), buffer: fields.uint32(), offset: fields.uint32() });
    fields.skip(digital ? 5 : 8);
  }
  const widths: number[] = [];
  for (let left = fields.uint32(); left > 0; left--) {
    if (widths.push(fields.uint32()) > 1024) throw damaged("a DAQmx channel has too many buffers");
  }
  if (scalers.length === 0 || scalers.some(({ buffer }) => !widths[buffer])) throw damaged("a DAQmx buffer is missing");

  const [first] = scalers;
  const offset = digital ? first.offset >>> 3 : first.offset;
  const line: NumberType = { bytes: 1, get: (view, at) => (view.getUint8(at) >> (first.offset & 7)) & 1 };
  // Several scalers make one value only through scales that we do not apply, such as a thermocouple's.
  const type = scalers.length > 1 ? undefined : digital ? line : first.type;
  if (offset + (type?.bytes ?? 0) > widths[first.buffer]) throw damaged("a DAQmx channel lies outside its buffer");
  return { count, bytes: 0, type, daqmx: { widths, buffers: scalers.map(({ buffer }) => buffer), offset } };
}

function readIndex(fields: FieldReader): ObjectUpdate["index"] {
  const kind = fields.uint32();
  if (kind === 0xffffffff) return "none";
  if (kind === 0) return "unchanged";
  if (kind === DAQMX_ANALOG || DAQMX_DIGITAL.includes(kind)) return readDaqmxIndex(fields, kind !== DAQMX_ANALOG);
  const code = fields.uint32();
  const count = readCount(fields);
  if (code === TEXT) return { count, bytes: fields.uint64(), isText: true };
  return { count, bytes: count * valueBytes(code), type: TYPES[code] };
}

function readValue(fields: FieldReader): string | number {
  const code = fields.uint32();
  if (code === TEXT) return readText(fields);
  const view = viewOf(fields.bytes(valueBytes(code)));
  return TYPES[code]?.get(view, 0, fields.littleEndian) ?? NaN;
}

export function* readMetadata(fields: FieldReader): Generator<ObjectUpdate> {
  for (let objects = fields.uint32(); objects > 0; objects--) {
    const update: ObjectUpdate = { path: readText(fields), index: readIndex(fields), properties: new Map() };
    for (let left = fields.uint32(); left > 0; left--) {
      const [name, value] = [readText(fields), readValue(fields)];
      if (USED_PROPERTY.test(name)) update.properties.set(name, value);
    }
    yield update;
  }
}
