import type { Connection, Transport } from "../serial/transport.js";
import { ByteBatch } from "./byte-batch.js";
import type { Decoder, DecoderEvent, LinkMemory } from "./decoder.js";
import { DEVICES, describeDevice, type DeviceSettings, isOverTcp } from "./devices.js";
import type { Driver, Reservation } from "./device.js";
import { Dialogue } from "./dialogue.js";

/** Seconds. */
const CHECK_INTERVAL = 0.05;
const LONGEST_SILENCE = 1.5;

export interface AcquisitionListener {
  /** `time` is that of the latest bytes, in seconds. */
  event(event: Exclude<DecoderEvent, { kind: "stopped" }>, time: number): void;
  /** Not called after `stop`. */
  lost(reason: string): void;
}

function holdsSamples(event: DecoderEvent): boolean {
  return event.kind === "readings" && event.readings.block[0].length > 0;
}

/** One spell of streaming, from opening the port until it is stopped or lost. */
export class Acquisition {
  /** Given to the decoder so far. */
  bytes = 0;
  private connection?: Connection;
  private reservation?: Reservation;
  private decoder?: Decoder;
  private readonly dialogue: Dialogue;
  private readonly batch = new ByteBatch((bytes, time) => {
    this.arrival = time;
    this.pass(this.decoder?.decode(bytes) ?? []);
  });
  private readonly timers: NodeJS.Timeout[] = [];
  private opened: Promise<unknown> = Promise.resolve();
  private stopped?: Promise<void>;
  private arrival = NaN;
  private flowing = false;
  private held?: Promise<unknown>;
  private readonly quiet = { bytes: 0, samples: 0 };

  /** `patience` is how many seconds may pass without a sample, before the first or while only rubbish comes. */
  constructor(
    private readonly driver: Driver<DeviceSettings>,
    private readonly settings: DeviceSettings,
    private readonly transport: Transport,
    private readonly patience: number,
    private readonly listener: AcquisitionListener,
    private readonly memory: LinkMemory,
  ) {
    this.dialogue = new Dialogue((bytes) => this.connection?.write(bytes), DEVICES[settings.driver].hint);
  }

  async start(): Promise<void> {
    const { driver, settings } = this;
    const opening = this.open();
    this.opened = opening.catch(() => undefined);
    try {
      await opening;
      if (!this.stopped) await this.reservation?.start();
      await driver.prepare?.(this.dialogue, settings);
    } catch (error) {
      await this.stop();
      throw error;
    }
    if (this.stopped) return;
    this.decoder ??= driver.createDecoder(settings, this.memory);
    const { start, startDelay = 0 } = driver.commands?.(settings) ?? {};
    if (start) this.timers.push(setTimeout(() => this.connection?.write(start), startDelay * 1000));
    this.watch(startDelay);
  }

  private async open(): Promise<void> {
    const { driver, settings, transport, memory } = this;
    this.reservation = await driver.reserve?.(transport, settings, memory);
    for (const warning of this.reservation?.warnings ?? []) this.listener.event({ kind: "warning", warning }, NaN);
    // A device that needs no preparing may be sending already, and its first byte counts.
    if (!driver.prepare && !this.stopped) this.decoder = driver.createDecoder(settings, memory);
    this.connection = await transport.open(this.reservation?.port ?? describeDevice(settings).baudRate, {
      data: (bytes, time = performance.now() / 1000) => this.receive(bytes, time),
      lost: (reason) => this.lose(`${transport.name} was disconnected (${reason}). Check the cable.`),
    });
  }

  /** Hands over what the decoder still holds, stops the device and closes the port. */
  stop(lostFor?: string): Promise<void> {
    // What waits there may itself say why the stream ends.
    this.batch.flush();
    if (this.stopped) return this.stopped;
    const { decoder, settings } = this;
    this.decoder = undefined;
    for (const timer of this.timers) clearTimeout(timer);
    this.dialogue.abandon(new Error(lostFor ?? `${this.transport.name} was closed while the device was being set up.`));
    this.stopped = this.opened.then(async () => {
      const { stop } = this.driver.commands?.(settings) ?? {};
      if (stop) this.connection?.write(stop);
      await this.reservation?.release();
      await this.connection?.close();
    });
    // Half a line is a fault only when it was not this end that cut it off.
    this.pass((decoder?.end() ?? []).filter((event) => lostFor !== undefined || holdsSamples(event)));
    return this.stopped;
  }

  holdUntil(ready: Promise<unknown>): void {
    this.held ??= ready.then(() => (this.held = undefined));
  }

  private receive(bytes: Uint8Array, time: number): unknown {
    if (!this.decoder) return this.dialogue.hear(bytes);
    this.bytes += bytes.length;
    this.quiet.bytes = 0;
    this.batch.add(bytes, time);
    return this.held;
  }

  private pass(events: DecoderEvent[]): void {
    for (const event of events) {
      if (event.kind === "stopped") return this.lose(event.reason);
      if (holdsSamples(event)) {
        this.flowing = true;
        this.quiet.samples = 0;
      }
      this.listener.event(event, this.arrival);
    }
  }

  /**
   * Silence is the only sure sign of a pulled cable: an RS-232 port gives no other, and a USB port does not always.
   */
  private watch(startDelay: number): void {
    const period = 1 / describeDevice(this.settings).rate;
    const longestSilence = Math.max(LONGEST_SILENCE, 3 * period);
    let last = performance.now();
    const check = (): void => {
      // A stall of this process is not the device's silence: its bytes are waiting to be read.
      const passed = Math.min((performance.now() - last) / 1000, 5 * CHECK_INTERVAL);
      last = performance.now();
      if (this.held) return;
      this.quiet.bytes += passed;
      this.quiet.samples += passed;
      if (this.quiet.bytes > longestSilence / 10 + period) this.pass(this.decoder?.pause?.() ?? []);
      if (this.flowing && this.quiet.bytes > longestSilence) {
        this.lose(`${this.transport.name} has sent nothing for ${longestSilence} s. Check the cable and the power.`);
      } else if (this.quiet.samples > this.patience + startDelay + 5 * period) {
        this.lose(this.whyNoSamples());
      }
    };
    this.timers.push(setInterval(check, CHECK_INTERVAL * 1000));
  }

  private whyNoSamples(): string {
    const { settings, transport, patience } = this;
    if (this.bytes === 0)
      return `Nothing came from ${transport.name} in ${patience} s. ${DEVICES[settings.driver].hint}`;
    const { baudRate } = describeDevice(settings);
    if (this.reservation) return `Bytes come from ${transport.name}, but no sample in ${patience} s.`;
    const baud = isOverTcp({ port: transport.name, device: settings }) ? "" : `baud rate (${baudRate}) or the `;
    const suspect = "columns" in settings ? "columns" : "driver";
    return `Bytes come from ${transport.name}, but no sample in ${patience} s. The ${baud}${suspect} may be wrong.`;
  }

  private lose(reason: string): void {
    this.batch.flush();
    if (this.stopped) return;
    void this.stop(reason);
    this.listener.lost(reason);
  }
}
