import type { Decoder, DecoderEvent } from "../decoder.js";
import type { DataqSettings } from "./settings.js";
import { scanList } from "./timing.js";

/** A unit that gives up writes `stop 01`, 02 or 03 as its last seven bytes. Some firmware adds a CR. */
const STOP = Buffer.from("stop 0");
const MESSAGE_LENGTH = STOP.length + 1;
const MEANINGS: Partial<Record<string, string>> = {
  "stop 01": ": its buffer overflowed; lower the rate or close other programs",
  "stop 03": ": it fell out of step with the units that it is synchronised with",
};

/** Whether the bytes from `at` are a stop message, as far as they go. */
function beginsStopMessage(bytes: Buffer, at: number): boolean {
  const text = bytes.toString("latin1", at, at + MESSAGE_LENGTH);
  return /^stop 0[123]$/.test(text + "stop 01".slice(text.length));
}

/** Scans of one signed 16-bit little-endian word for each entry of the list, with no header, counter or checksum. */
export class DataqDecoder implements Decoder {
  /** Part of a scan, and whatever may turn out to be a stop message. */
  private held = Buffer.alloc(0);
  private stopped = false;
  /** The DI-1100 puts its digital inputs in the two lowest bits of a scan's first word. */
  private readonly firstMask: number;
  private readonly width: number;
  /** Bytes to a scan, with its spare inputs. */
  private readonly stride: number;

  constructor(settings: DataqSettings) {
    this.firstMask = settings.driver === "di-1100" ? ~3 : ~0;
    this.width = settings.channels.length;
    this.stride = 2 * scanList(settings).length;
  }

  decode(chunk: Uint8Array): DecoderEvent[] {
    if (this.stopped) return [];
    const bytes = Buffer.concat([this.held, chunk]);
    let end = bytes.indexOf(STOP);
    while (end >= 0 && !beginsStopMessage(bytes, end)) end = bytes.indexOf(STOP, end + 1);
    if (end < 0) {
      end = Math.max(0, bytes.length - STOP.length);
      while (end < bytes.length && !(bytes[end] === STOP[0] && beginsStopMessage(bytes, end))) end++;
    }
    const events = this.scans(bytes, end);
    if (bytes.length - end >= MESSAGE_LENGTH) {
      this.stopped = true;
      const message = bytes.toString("latin1", end, end + MESSAGE_LENGTH);
      events.push({ kind: "stopped", reason: `The unit stopped with “${message}”${MEANINGS[message] ?? ""}.` });
    }
    return events;
  }

  end(): DecoderEvent[] {
    return this.stopped ? [] : this.scans(this.held, this.held.length);
  }

  /** Decodes the whole scans before `end`, and holds the rest. */
  private scans(bytes: Buffer, end: number): DecoderEvent[] {
    const { stride } = this;
    const count = Math.floor(end / stride);
    this.held = Buffer.from(bytes.subarray(count * stride));
    if (count === 0) return [];
    const block = Array.from({ length: this.width }, (_, input) => {
      const mask = input === 0 ? this.firstMask : ~0;
      const counts = new Float64Array(count);
      for (let i = 0, at = 2 * input; i < count; i++, at += stride) {
        counts[i] = (((bytes[at + 1] << 24) >> 16) | bytes[at]) & mask;
      }
      return counts;
    });
    return [{ kind: "readings", readings: { block } }];
  }
}
