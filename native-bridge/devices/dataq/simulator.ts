import { DATAQ_CLOCK, decimates, LARGEST_DIVISOR, SMALLEST_PACKET, smallestDivisor } from "./timing.js";
import { DATAQ_RANGES, type DataqSettings } from "./settings.js";
import { CommandLines, type DeviceSimulator, SampleClock } from "../../simulator/device-simulator.js";
import { quantise, type SimulatedRig, wireInputs } from "../../simulator/simulated-rig.js";

/** Where the maker's protocol, its firmware and other labs' drivers disagree. Each default is the protocol's. */
export interface DataqDialect {
  /** How `filter` names its channels: from 0 to 7, with a star for all, or either way. */
  filter?: "each" | "star" | "both";
  /** A line end follows `stop 01`. */
  endsOverflow?: boolean;
  /** `stop` gets no echo while it scans. */
  stopsSilently?: boolean;
  /** A last packet of samples comes behind the echo of `stop`. */
  stopsLate?: boolean;
  /** A DI-2108 has `deca` too. */
  hasDeca?: boolean;
}

/**
 * A DATAQ unit in CDC mode. Assumed, for want of documents: position 0 clears the scan list; an error text comes in
 * place of the echo; `eol` ends replies too; all 16 bits are used, but for the DI-1100's two digital inputs, which read as high.
 */
export class DataqSimulator implements DeviceSimulator {
  private readonly commands = new CommandLines();
  private scanList = [0];
  private divisor = 60_000;
  private decimation = 1;
  private furtherDecimation = 1;
  private lineEnd = "\r";
  private packetSize = SMALLEST_PACKET;
  private clock?: SampleClock;
  /** Less than a packet of samples, not yet sent. */
  private packet = Buffer.alloc(0);
  private replies = "";

  constructor(
    private readonly settings: Pick<DataqSettings, "driver" | "sharedRate">,
    private readonly rig: SimulatedRig,
    private readonly dialect: DataqDialect = {},
  ) {}

  receive(bytes: Uint8Array): void {
    for (const command of this.commands.take(bytes)) {
      if (command === "stop") this.stop(this.echoOfStop());
      else if (this.clock) continue;
      else if (command === "start" || command === "start 0") this.start();
      else this.replies += `${this.answer(command)}${this.lineEnd}\0`;
    }
  }

  advance(time: number): Uint8Array {
    const replies = Buffer.from(this.replies, "latin1");
    this.replies = "";
    if (!this.clock) return replies;
    const { scanList } = this;
    const due = this.clock.due(time);
    // Eight inputs in order get the eight-channel wiring. Spare ones come from the top down, and so do not.
    const inOrder = scanList.filter((entry, position) => (entry & 7) === position).length;
    const wired = wireInputs(this.rig.sample(due, this.clock.rate), inOrder);
    const words = new DataView(new ArrayBuffer(2 * due * scanList.length));
    scanList.forEach((entry, position) => {
      const [volts, range] = [wired[entry & 7], DATAQ_RANGES[entry >> 8]];
      const digital = this.settings.driver === "di-1100" && position === 0 ? 3 : 0;
      for (let i = 0; i < due; i++) {
        words.setInt16(2 * (i * scanList.length + position), quantise(volts[i], range, 16) | digital, true);
      }
    });
    const ready = Buffer.concat([this.packet, new Uint8Array(words.buffer)]);
    const whole = ready.length - (ready.length % this.packetSize);
    this.packet = ready.subarray(whole);
    return Buffer.concat([replies, ready.subarray(0, whole)]);
  }

  overflow(): void {
    if (this.clock) this.stop(`stop 01${this.dialect.endsOverflow ? this.lineEnd : ""}`);
  }

  private start(): void {
    const sharers = this.settings.sharedRate ? this.scanList.length : 1;
    this.clock = new SampleClock(DATAQ_CLOCK / (this.divisor * this.decimation * this.furtherDecimation * sharers));
  }

  private echoOfStop(): string {
    const { stopsSilently, stopsLate } = this.clock ? this.dialect : ({} as DataqDialect);
    return stopsSilently ? "" : `stop${this.lineEnd}${"\x01".repeat(stopsLate ? this.packetSize : 0)}`;
  }

  private stop(message: string): void {
    this.clock = undefined;
    this.packet = Buffer.alloc(0);
    this.replies += message;
  }

  private answer(command: string): string {
    const { driver } = this.settings;
    const [name, ...words] = command.split(" ");
    const [first, second] = words.map(Number);
    const echoIf = (valid: boolean): string => (valid ? command : "Invalid Parameter");
    if (["dec", "filter"].includes(name) && !decimates(this.settings)) return "Command not available";
    if (name === "deca" && driver === "di-2108" && !this.dialect.hasDeca) return "Command not available";
    switch (name) {
      case "info": {
        const fact = ({ 0: "DATAQ", 1: driver.slice(3), 9: `${DATAQ_CLOCK}` } as Record<number, string>)[first];
        return fact ? `${command} ${fact}` : echoIf(false);
      }
      case "encode":
        return echoIf(first === 0);
      case "filter": {
        const { filter = "each" } = this.dialect;
        const isNamed = words[0] === "*" ? filter !== "each" : filter !== "star" && first >= 0 && first <= 7;
        return echoIf(isNamed && second >= 0 && second <= 3);
      }
      case "ps":
        if (!(first >= 0 && first <= 7)) return echoIf(false);
        this.packetSize = SMALLEST_PACKET << first;
        return command;
      case "dec":
        if (!(first >= 1 && first <= 512)) return echoIf(false);
        this.decimation = first;
        return command;
      case "deca":
        if (!(first >= 1 && first <= 40_000)) return echoIf(false);
        this.furtherDecimation = first;
        return command;
      case "eol":
        if (!(first >= 0 && first <= 2)) return echoIf(false);
        this.lineEnd = ["\r", "\n", "\r\n"][first];
        return command;
      case "srate":
        if (!(first >= smallestDivisor(this.settings, this.scanList.length) && first <= LARGEST_DIVISOR))
          return echoIf(false);
        this.divisor = first;
        return command;
      case "slist": {
        const [inputs, ranges] = [driver === "di-1100" ? 4 : 8, driver === "di-4108" ? DATAQ_RANGES.length : 1];
        if (!(first <= this.scanList.length && (second & 255) < inputs && second >> 8 < ranges)) return echoIf(false);
        this.scanList = [...this.scanList.slice(0, first), second];
        return command;
      }
      default:
        return "Command not found";
    }
  }
}
