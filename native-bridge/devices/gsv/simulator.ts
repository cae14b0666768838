import {
  CHECKED,
  checksum,
  COMMANDS,
  float32,
  frame,
  frameLength,
  MEASUREMENT,
  OVERRANGE,
  PREFIX,
  REPLY,
  REQUEST,
  SUFFIX,
  VALUE_TYPES,
} from "./frames.js";
import type { GsvSettings } from "./settings.js";
import { type DeviceSimulator, SampleClock } from "../../simulator/device-simulator.js";
import { quantise, type SimulatedRig, wireInputs } from "../../simulator/simulated-rig.js";
import { SIMULATED } from "../../simulator/truth.js";

const TOP_RATE = 24_000;
const [OK, UNKNOWN_COMMAND, TOO_LARGE, TOO_SMALL, WRONG_PARAMETER_COUNT] = [0x00, 0x40, 0x54, 0x55, 0x5b];

/** What the maker's software can set, and the device keeps. */
export interface GsvFormat {
  type?: keyof typeof VALUE_TYPES;
  signed?: boolean;
  crc?: boolean;
  /** No source says whether it answers `stop`, or before its last measurements or after them. */
  stops?: "at once" | "silently" | "late";
}

/**
 * A GSV-8 or GSV-6 that streams every input, in volts, from power-on. Assumed, for want of documents: it takes any rate
 * from 1 Hz to 24 kHz exactly, answers start with a bare success, and does not answer a reset.
 */
export class GsvSimulator implements DeviceSimulator {
  private held = Buffer.alloc(0);
  private replies: Buffer[] = [];
  /** The rate that it reports, and the one that it samples at. */
  private storedRate: number;
  private rate: number;
  private clock?: SampleClock;
  private isStopping = false;

  constructor(
    private readonly settings: GsvSettings,
    private readonly rig: SimulatedRig,
    private readonly format: GsvFormat = {},
  ) {
    this.storedRate = this.rate = Math.min(settings.rate, TOP_RATE);
    this.clock = new SampleClock(this.rate);
  }

  receive(chunk: Uint8Array): void {
    let bytes = Buffer.concat([this.held, chunk]);
    while (bytes.length > 0) {
      const length = frameLength(bytes, 0);
      if (length > bytes.length) break;
      if (length > 0 && (bytes[1] & 0xf0) === REQUEST)
        this.replies.push(this.answer(bytes[2], bytes.subarray(3, length - 1)));
      bytes = bytes.subarray(length || 1);
    }
    this.held = bytes;
  }

  advance(time: number): Uint8Array {
    const { range } = SIMULATED.adc;
    const values = this.settings.driver === "gsv-8" ? 8 : 6;
    const due = this.clock?.due(time) ?? 0;
    if (this.isStopping) [this.clock, this.isStopping] = [undefined, false];
    const wired = wireInputs(this.rig.sample(due, this.rate), this.settings.channels.length);
    const { type = "float32", signed, crc } = this.format;
    const size = VALUE_TYPES[type] + 1;
    const frames = Buffer.alloc(due * (4 + size * values + (crc ? 2 : 0)));
    for (let i = 0, at = 0; i < due; i++) {
      const start = at;
      frames.set([PREFIX, MEASUREMENT | (crc ? CHECKED : 0) | (values - 1), 0x80 | (VALUE_TYPES[type] << 4)], at);
      at += 3;
      for (let input = 0; input < values; input++, at += size) {
        const volts = wired[input][i];
        if (Math.abs(volts) >= range) frames[start + 2] |= 1;
        if (type === "float32") frames.writeFloatBE((quantise(volts, range, 24) / 2 ** 23) * range, at);
        else frames.writeIntBE(quantise(volts, OVERRANGE * range, 8 * size), at, size);
        if (type !== "float32" && !signed) frames[at] ^= 0x80;
      }
      if (crc) for (const byte of checksum(frames.subarray(start + 1, at))) frames[at++] = byte;
      frames[at++] = SUFFIX;
    }
    return Buffer.concat([...this.replies.splice(0), frames]);
  }

  private answer(command: number, parameters: Buffer): Buffer {
    switch (command) {
      case COMMANDS.stop:
        if (this.format.stops === "late") this.isStopping = true;
        else this.clock = undefined;
        return this.format.stops === "silently" ? Buffer.alloc(0) : frame(REPLY, OK);
      case COMMANDS.start:
        this.clock ??= new SampleClock(this.rate);
        return frame(REPLY, OK);
      case COMMANDS.reset:
        this.clock = new SampleClock((this.rate = this.storedRate));
        return Buffer.alloc(0);
      case COMMANDS.readRate:
        return frame(REPLY, OK, float32(this.storedRate));
      case COMMANDS.setRate: {
        if (parameters.length !== 4) return frame(REPLY, WRONG_PARAMETER_COUNT);
        const rate = parameters.readFloatBE();
        if (!(rate >= 1 && rate <= TOP_RATE)) return frame(REPLY, rate > TOP_RATE ? TOO_LARGE : TOO_SMALL);
        this.storedRate = rate;
        if (this.settings.driver === "gsv-8") this.rate = rate;
        this.clock &&= new SampleClock(this.rate);
        return frame(REPLY, OK);
      }
      default:
        return frame(REPLY, UNKNOWN_COMMAND);
    }
  }
}
