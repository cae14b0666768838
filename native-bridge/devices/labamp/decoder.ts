import { warning } from "../../../calibration/warnings.js";
import type { Decoder, DecoderEvent, LinkMemory } from "../decoder.js";
import { EventList, longestGap } from "../event-list.js";
import { DATA, EVENT, EVENT_SIZE, EVENTS, HEADER, VALUES_AT, VERSION } from "./frames.js";
import type { LabAmpSettings } from "./settings.js";

/** Bytes. A frame of the usual 512 scans takes 16 kB at most. */
const LARGEST_FRAME = 1 << 22;
/** Seconds by which a frame's stamp may be off with nothing missing. No document gives it. */
const STAMP_JITTER = 1e-4;
/** A sample this near its range has reached it, whatever single precision has made of it. */
const AT_RANGE = 1 - 1e-6;

const ENDINGS: Record<number, string> = {
  [EVENTS.closed]: "The amplifier closed the stream.",
  [EVENTS.reconfigured]:
    "The amplifier's settings were changed, which ends the stream. Leave its web page alone while recording.",
  [EVENTS.stopped]: "The amplifier's measurement was stopped. Close any other program that uses it.",
};

/** For each channel: its place in a scan of `stride` bytes, the newtons in its unit, and its range in N. */
export interface ScanLayout {
  stride: number;
  offsets: number[];
  factors: number[];
  ranges: (number | null)[];
}

export interface LabAmpMemory extends LinkMemory {
  layout?: ScanLayout;
  /** When the next scan is due by the amplifier's clock. In two parts, as one double of Unix time has no nanoseconds. */
  due?: [whole: number, fraction: number];
}

export class LabAmpDecoder implements Decoder {
  private held = Buffer.alloc(0);
  private readonly events: EventList;
  private readonly layout: ScanLayout;
  private readonly row: Float64Array;
  /** The maker does not state the byte order, but the version shows it. */
  private littleEndian?: boolean;
  /** The last data frame, and the events since. */
  private last?: { sequence: number; scans: number; events: number; overrun?: boolean; skew?: boolean };
  private stopped = false;

  constructor(
    private readonly settings: LabAmpSettings,
    private readonly memory: LabAmpMemory = {},
  ) {
    const places = settings.channels.map((_, place) => place);
    this.events = new EventList(places);
    this.row = new Float64Array(places.length);
    this.layout = memory.layout ?? {
      stride: 4 * places.length,
      offsets: places.map((place) => 4 * place),
      factors: places.map(() => 1),
      ranges: [],
    };
  }

  decode(chunk: Uint8Array): DecoderEvent[] {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    let at = 0;
    while (!this.stopped && bytes.length - at >= HEADER) {
      const frame = new DataView(bytes.buffer, bytes.byteOffset + at, bytes.length - at);
      const little = (this.littleEndian ??= frame.getUint16(0, true) === VERSION);
      const [version, type, size] = [
        frame.getUint16(0, little),
        frame.getUint16(2, little),
        frame.getUint32(4, little),
      ];
      const fits =
        type === DATA
          ? size >= VALUES_AT && (size - VALUES_AT) % this.layout.stride === 0
          : size >= (type === EVENT ? EVENT_SIZE : HEADER);
      // Nothing marks the start of a frame, so only a new stream can be in step again.
      if (version !== VERSION || !fits || size > LARGEST_FRAME) {
        this.stop(`The amplifier sent a frame that cannot be read (version ${version}, type ${type}, ${size} bytes).`);
      } else if (size > frame.byteLength) break;
      else if (type === DATA) this.data(frame, little, (size - VALUES_AT) / this.layout.stride);
      else this.event(type === EVENT ? frame.getUint16(18, little) : NaN);
      at += size;
    }
    this.held = Buffer.from(bytes.subarray(this.stopped ? bytes.length : at));
    return this.events.take();
  }

  end(): DecoderEvent[] {
    return [];
  }

  private stop(reason: string): void {
    this.stopped = true;
    this.events.add({ kind: "stopped", reason });
  }

  private event(code: number): void {
    const { last } = this;
    // Before the first data, it is the last program's measurement that has stopped, and the stream stays open.
    if (code === EVENTS.stopped && !last) return;
    if (code in ENDINGS) return this.stop(ENDINGS[code]);
    if (code === EVENTS.overrun) {
      this.events.add({
        kind: "warning",
        warning: warning("overrun", "The amplifier was read too slowly, and its buffer overran."),
      });
    }
    if (!last) return;
    last.events++;
    last.overrun ||= code === EVENTS.overrun;
    last.skew ||= code === EVENTS.timeSkew;
  }

  private data(frame: DataView, little: boolean, scans: number): void {
    const { memory, row, events } = this;
    const { rate } = this.settings;
    const sequence = frame.getUint32(8, little);
    const [whole, fraction] = [Number(frame.getBigUint64(16, little)), frame.getUint32(24, little) / 1e9];
    const late = memory.due ? (whole - memory.due[0] + (fraction - memory.due[1])) * rate : NaN;
    if (this.last) this.markLoss(this.last, sequence, late);
    else memory.between = Math.round(late);
    this.last = { sequence, scans, events: 0 };
    memory.due = [whole, fraction + scans / rate];

    const { stride, offsets, factors, ranges } = this.layout;
    const limits = offsets.map((_, place) => AT_RANGE * (ranges[place] ?? Infinity));
    for (let scan = 0, at = VALUES_AT; scan < scans; scan++, at += stride) {
      let sum = 0;
      let overload = false;
      for (let place = 0; place < row.length; place++) {
        // Single precision again, so that it is stored as compactly as it came.
        const value = (row[place] = Math.fround(frame.getFloat32(at + offsets[place], little) * factors[place]));
        sum += value;
        if (Math.abs(value) >= limits[place]) overload = true;
      }
      if (Number.isFinite(sum)) events.sample(row, overload);
      else events.gap(1, "The amplifier sent no number");
    }
  }

  /**
   * The stamp is `late` by so many scans. It gives a gap's length, but a clock can also jump, so that length counts as
   * known only if the sequence or an overrun bears it out.
   */
  private markLoss(last: NonNullable<typeof this.last>, sequence: number, late: number): void {
    const { rate } = this.settings;
    // Whether events take a number of the sequence is not documented, and neither is whether lost frames do.
    const step = (sequence - last.sequence - 1) >>> 0;
    const skipped = Math.max(0, step - last.events);
    const [byClock, slack] = [Math.round(late), Math.max(1.5, STAMP_JITTER * rate)];
    const bySequence = [step, skipped].some((frames) => frames > 0 && Math.abs(frames * last.scans - late) <= slack);
    const reason = last.overrun ? "The amplifier's buffer overran" : "The amplifier's frames skipped these samples";
    const clockHolds = !last.skew && late > -slack && late <= longestGap(rate);
    if (clockHolds && byClock > 0 && (bySequence || (last.overrun && late > slack))) this.events.gap(byClock, reason);
    else if (clockHolds && late > slack) this.events.unknownGap(byClock <= rate ? byClock : 1, reason);
    else if (skipped > 0 || (last.overrun && !clockHolds) || (late > slack && !last.skew)) {
      const estimate = clockHolds || skipped * last.scans > rate ? 1 : skipped * last.scans;
      this.events.unknownGap(estimate || 1, reason);
    }
  }
}
