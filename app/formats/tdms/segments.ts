// Walks a TDMS file's segments and notes where each channel's values lie, without reading them.
import { InputError } from "../../../calibration/input-error.js";
import { type BinaryFile, damaged, FieldReader } from "../binary/binary-file.js";
import type { StoredNumbers } from "../binary/stored-numbers.js";
import { type Properties, type RawIndex, readMetadata } from "./metadata.js";

/** `repeats` equal stretches of values, `spacing` bytes apart. A file written at a steady pace needs one per channel. */
export interface Extent extends StoredNumbers {
  repeats: number;
  spacing: number;
}

/** The file itself, a group or a channel. */
export interface TdmsObject {
  properties: Properties;
  index?: RawIndex;
  extents: Extent[];
  /** How many values it has, and how many of them lie in a chunk that was cut short. */
  samples: number;
  samplesInCutChunk: number;
  /** Some of its values are neither text nor real numbers. */
  unreadable: boolean;
}

/** Where an object's values lie within a chunk. */
interface Place {
  object: TdmsObject;
  index: RawIndex;
  offset: number;
  stride: number;
}

const LEAD_IN = 28;
const HAS = { metadata: 2, newObjectList: 4, rawData: 8, interleaved: 32, bigEndian: 64 };
const MOST_OBJECTS = 20_000;
const MOST_EXTENTS = 1_500_000;

function layOutDaqmx(listed: [TdmsObject, RawIndex][]): { places: Place[]; chunkBytes: number } {
  const widths = listed[0][1].daqmx?.widths ?? [];
  const rows = widths.map(() => 0);
  const channels = listed.map(([object, index]) => {
    if (index.daqmx?.widths.join() !== widths.join()) throw damaged("its DAQmx channels disagree about their buffers");
    for (const buffer of index.daqmx.buffers) rows[buffer] = Math.max(rows[buffer], index.count);
    return { object, index, buffer: index.daqmx.buffers[0], offset: index.daqmx.offset };
  });
  const starts = [0];
  widths.forEach((width, buffer) => starts.push(starts[buffer] + width * rows[buffer]));
  return {
    places: channels.map(({ buffer, offset, ...rest }) => ({
      ...rest,
      offset: starts[buffer] + offset,
      stride: widths[buffer],
    })),
    chunkBytes: starts[widths.length],
  };
}

function layOut(listed: [TdmsObject, RawIndex][], interleaved: boolean): { places: Place[]; chunkBytes: number } {
  if (listed.some(([, index]) => index.daqmx)) return layOutDaqmx(listed);
  const chunkBytes = listed.reduce((sum, [, index]) => sum + index.bytes, 0);
  if (
    interleaved &&
    listed.length > 1 &&
    listed.some(([, { count, isText }]) => isText || count !== listed[0][1].count)
  ) {
    throw damaged("its interleaved channels differ in length");
  }
  let offset = 0;
  const places = listed.map(([object, index]) => {
    const place = { object, index, offset, stride: (interleaved ? chunkBytes : index.bytes) / index.count };
    offset += interleaved ? index.bytes / index.count : index.bytes;
    return place;
  });
  return { places, chunkBytes };
}

export class TdmsContents {
  /** By path, in the order of first mention. */
  readonly objects = new Map<string, TdmsObject>();
  /** The writer stopped in the middle of the last segment. */
  cutShort = false;
  /** The objects of the current segment in their order, and whether each has values there. */
  private readonly listed = new Map<TdmsObject, boolean>();
  private extents = 0;

  constructor(
    private readonly file: BinaryFile,
    progress: (fraction: number) => void,
  ) {
    for (let position = 0, count = 0; position < file.size; count++) {
      if (count % 1024 === 0) progress(position / file.size);
      position = this.readSegment(position);
    }
  }

  /** Gives the position of the next segment. */
  private readSegment(position: number): number {
    const { file } = this;
    // A power cut can leave zeros in place of the last segments.
    if (file.size - position < LEAD_IN || file.read(position, LEAD_IN).every((byte) => byte === 0)) {
      this.cutShort = true;
      return file.size;
    }
    const leadIn = file.read(position, LEAD_IN);
    if (leadIn.toString("latin1", 0, 4) !== "TDSm") throw damaged(`no segment starts at byte ${position}`);
    const flags = leadIn.readUInt32LE(4);
    const littleEndian = !(flags & HAS.bigEndian);
    const fields = new FieldReader(file, position + 12, file.size, littleEndian);
    const statedEnd = position + LEAD_IN + fields.uint64();
    const start = position + LEAD_IN + fields.uint64();
    if (start > statedEnd) throw damaged(`the segment at byte ${position} is shorter than its own header`);
    this.cutShort = statedEnd > file.size;
    const end = Math.min(statedEnd, file.size);
    if (start > end) return end;

    if (flags & HAS.metadata) {
      if (flags & HAS.newObjectList) this.listed.clear();
      this.update(new FieldReader(file, position + LEAD_IN, start, littleEndian));
    }
    if (start < end) this.noteValues(start, end, flags);
    return end;
  }

  private update(fields: FieldReader): void {
    for (const { path, index, properties } of readMetadata(fields)) {
      let object = this.objects.get(path);
      if (!object) {
        if (this.objects.size === MOST_OBJECTS) {
          throw new InputError(`The file has more than ${MOST_OBJECTS} groups and channels. Save it in several parts.`);
        }
        object = { properties: new Map(), extents: [], samples: 0, samplesInCutChunk: 0, unreadable: false };
        this.objects.set(path, object);
      }
      for (const [name, value] of properties) object.properties.set(name, value);
      if (typeof index === "object") object.index = index;
      if (index === "unchanged" && !object.index) throw damaged(`${path} refers to a layout that was never given`);
      this.listed.set(object, index !== "none");
    }
  }

  private noteValues(start: number, end: number, flags: number): void {
    const listed: [TdmsObject, RawIndex][] = [];
    for (const [object, hasValues] of this.listed) {
      if (hasValues && object.index?.count) listed.push([object, object.index]);
    }
    const interleaved = Boolean(flags & HAS.interleaved);
    const littleEndian = !(flags & HAS.bigEndian);
    const { places, chunkBytes } = layOut(listed, interleaved);
    if (!(flags & HAS.rawData) || chunkBytes === 0) throw damaged(`the values at byte ${start} belong to no channel`);

    const chunks = Math.floor((end - start) / chunkBytes);
    const rest = end - start - chunks * chunkBytes;
    for (const place of places) this.note(place, start, place.index.count, chunks, chunkBytes, littleEndian);
    if (rest === 0) return;

    if (this.cutShort) {
      for (const place of places) {
        const room = rest - place.offset - (place.index.type?.bytes ?? Infinity);
        const count = room < 0 ? 0 : Math.min(place.index.count, Math.floor(room / place.stride) + 1);
        this.note(place, end - rest, count, 1, 0, littleEndian);
        place.object.samplesInCutChunk = count;
      }
      return;
    }
    // A complete segment may end with a smaller chunk, in which every channel has the same share of its values.
    const smaller = listed.map(([object, index]): [TdmsObject, RawIndex] => {
      const count = (index.count * rest) / chunkBytes;
      if (!Number.isInteger(count) || index.isText)
        throw damaged(`the values at byte ${start} do not fit their channels`);
      return [object, { ...index, count, bytes: (index.bytes / index.count) * count }];
    });
    for (const place of layOut(smaller, interleaved).places) {
      this.note(place, end - rest, place.index.count, 1, 0, littleEndian);
    }
  }

  private note(
    place: Place,
    chunkStart: number,
    count: number,
    repeats: number,
    spacing: number,
    littleEndian: boolean,
  ): void {
    const { object, stride, index } = place;
    const { type } = index;
    if (count === 0 || repeats === 0 || index.isText) return;
    if (!type) {
      object.unreadable = true;
      return;
    }
    object.samples += count * repeats;
    const start = chunkStart + place.offset;
    const last = object.extents.at(-1);
    if (repeats === 1 && last?.type === type && last.count === count && last.stride === stride) {
      if (last.repeats === 1) last.spacing = start - last.start;
      if (last.littleEndian === littleEndian && start === last.start + last.repeats * last.spacing) {
        last.repeats++;
        return;
      }
    }
    if (++this.extents > MOST_EXTENTS) {
      throw new InputError("The file is in too many fragments. Run TDMS Defragment on it in LabVIEW.");
    }
    object.extents.push({ file: this.file, type, littleEndian, start, stride, count, repeats, spacing });
  }
}
