import { EventEmitter } from "node:events";
import { InputError } from "../../calibration/input-error.js";
import { type Warning, warning } from "../../calibration/warnings.js";
import type { Transport } from "../serial/transport.js";
import { Acquisition, type AcquisitionListener } from "./acquisition.js";
import type { LinkMemory, Readings } from "./decoder.js";
import { describeDevice, deviceFault, isFastStream, loadDriver, type DeviceSettings } from "./devices.js";
import type { DeviceDescription, Limits } from "./device.js";
import { longestGap, lostReadings } from "./event-list.js";
import { splitAtLimits } from "./overload.js";
import { RateMeter } from "./rate-meter.js";

const [FIRST_RETRY_MS, RETRY_MS] = [100, 500];
/** Seconds for which a stream that has come back is held, to learn from its promptest arrival when it began. */
const DATING_TIME = 0.2;
const CLOCKS_AGREE = 0.25;
const LONGEST_LAG = 0.08;

/** `waiting`: the port is open and no sample has come yet. */
export type LinkState = "connecting" | "waiting" | "streaming" | "reconnecting" | "closed";

export interface LinkOptions {
  /** Keep trying when the device is lost, and bridge the time with a gap. Without it, the link closes. */
  reconnect?: boolean;
  /** For each input; by default those of the device's own ADC, if it has one. */
  limits?: (Limits | undefined)[];
  /** N per reading of each input, where the user has given a scale. */
  scales?: number[];
  /** Whether each input carries a force. */
  forces?: boolean[];
  /** Seconds to wait for a sample before giving the device up. */
  patience?: number;
}

export interface LinkHealth {
  state: LinkState;
  /** Why the link is reconnecting, or why it closed by itself. */
  reason?: string;
  /** The length in time since the link opened, of which `lost` samples are place holders. */
  samples: number;
  lost: number;
  rejected: number;
  /** Samples per second by the computer's clock. */
  measuredRate?: number;
  bytesPerSample?: number;
  warnings: Warning[];
}

interface LinkEvents {
  readings: [Readings];
  state: [state: LinkState, reason?: string];
  /** Once for each code. */
  warning: [Warning];
}

/** A device as an unbroken series of samples: whatever is missing arrives as NaN, in its place in time. */
export class DeviceLink extends EventEmitter<LinkEvents> {
  readonly description: DeviceDescription;
  private state: LinkState = "closed";
  private reason?: string;
  private readonly counts = { samples: 0, lost: 0, rejected: 0 };
  private readonly warnings = new Map<string, Warning>();
  private readonly limits: (Limits | undefined)[];
  private readonly memory: LinkMemory;
  private acquisition?: Acquisition;
  private retry?: NodeJS.Timeout;
  private meter: RateMeter;
  private rateWarned = false;
  private rateConfirmed = false;
  private samplesThisSpell = 0;
  /** The link's number for the first sample of this spell. */
  private spellStart = 0;
  /** While a device comes back: when its last sample was taken, in seconds, and what it has sent since. */
  private absence?: { since: number; backAt?: number; held: Readings[] };
  private flaggedOverload = false;

  constructor(
    readonly settings: DeviceSettings,
    readonly transport: Transport,
    private readonly options: LinkOptions = {},
  ) {
    super();
    this.description = describeDevice(settings);
    const { inputs, adc, rate, uncounted } = this.description;
    this.limits = inputs.map((_, i) => options.limits?.[i] ?? adc?.limits);
    this.meter = new RateMeter(rate, uncounted);
    this.memory = { scales: options.scales, forces: options.forces };
  }

  get health(): LinkHealth {
    const { state, reason, meter, samplesThisSpell } = this;
    const warnings = [...this.warnings.values()];
    const byHostClock = this.rateMismatch;
    if (byHostClock && !this.warnings.has(byHostClock.code)) warnings.push(byHostClock);
    const bytesPerSample = samplesThisSpell >= 100 ? (this.acquisition?.bytes ?? 0) / samplesThisSpell : undefined;
    return { state, reason, ...this.counts, measuredRate: meter.rate, bytesPerSample, warnings };
  }

  /** A fast stream that is read late, and piles up in buffers that may overflow. */
  get behind(): boolean {
    return isFastStream(this.description) && this.meter.lag > LONGEST_LAG;
  }

  /** The settings, with those that the device has reported in place of any that were left to it. */
  get reportedSettings(): DeviceSettings {
    return { ...this.settings, ...this.memory.reported };
  }

  /** Of a device that counts nothing: what the computer's clock misses since sample `from`, from which times count. */
  shortfallSince(from: number): Warning | undefined {
    const shortfall = this.absence ? undefined : this.meter.shortfall(Math.max(0, from - this.spellStart));
    if (!shortfall) return undefined;
    const { rate } = this.description;
    const [ms, at] = [(1000 * shortfall.missing) / rate, (shortfall.at + this.spellStart - from) / rate];
    const amount = `about ${shortfall.missing} samples (${ms.toFixed(0)} ms)`;
    return warning(
      "samples-missing",
      `By the computer's clock, ${amount} are missing from about ${at.toFixed(1)} s on, and no gap holds their place. They were dropped on the way, or are still held up.`,
    );
  }

  /** Resolves once the device has been told to start. Listen before calling it, or the first samples are missed. */
  async open(): Promise<void> {
    const fault = deviceFault(this.settings);
    if (fault) throw new InputError(fault);
    this.enter("connecting");
    try {
      await this.acquire();
    } catch (error) {
      await this.close();
      throw error;
    }
    if (this.state === "connecting") this.enter("waiting");
  }

  async close(): Promise<void> {
    clearTimeout(this.retry);
    const stopped = this.acquisition?.stop();
    this.endAbsence();
    if (this.state !== "closed") this.enter("closed");
    await stopped;
  }

  /** Marks the samples from now on as overloaded or not, on the word of an amplifier. */
  flagOverload(active: boolean): void {
    this.flaggedOverload = active;
  }

  /** Leaves the port unread meanwhile. Only for a sender that waits: a real device would lose samples. */
  holdUntil(ready: Promise<unknown>): void {
    this.acquisition?.holdUntil(ready);
  }

  /** A crystal that has once kept its rate still does. What comes late after that is held up or lost. */
  private get rateMismatch(): Warning | undefined {
    const { stamped, uncounted } = this.description;
    return stamped || (uncounted && this.rateConfirmed) ? undefined : this.meter.warning;
  }

  private async acquire(): Promise<void> {
    const [driver] = await Promise.all([loadDriver(this.settings), this.acquisition?.stop()]);
    if (this.state === "closed") return;
    const listener: AcquisitionListener = {
      event: (event, time) =>
        event.kind === "warning" ? this.warn(event.warning) : this.receive(event.readings, time),
      lost: (reason) => this.lose(reason),
    };
    const { settings, transport, options, memory } = this;
    this.acquisition = new Acquisition(driver, settings, transport, options.patience ?? 8, listener, memory);
    return this.acquisition.start();
  }

  private lose(reason: string): void {
    if (this.state === "closed") return;
    if (!this.options.reconnect) return this.enter("closed", reason);
    this.endAbsence();
    if (this.samplesThisSpell > 0) this.absence = { since: this.meter.timeOf(this.samplesThisSpell), held: [] };
    // After an overflow the device is ready at once, and the cut goes on meanwhile.
    const wait = this.samplesThisSpell > 0 ? FIRST_RETRY_MS : RETRY_MS;
    this.samplesThisSpell = 0;
    clearTimeout(this.retry);
    this.retry = setTimeout(() => void this.acquire().catch((error: Error) => this.lose(error.message)), wait);
    if (reason !== this.reason) this.enter("reconnecting", reason);
  }

  private receive(readings: Readings, time: number): void {
    const { length } = readings.block[0];
    const { absence, description } = this;
    if (length > 0) {
      if (this.samplesThisSpell === 0) this.meter = new RateMeter(description.rate, description.uncounted);
      this.samplesThisSpell += length;
      this.meter.add(length, time);
      this.rateConfirmed ||= this.meter.confirmed;
      if (absence) absence.backAt ??= time;
      else if (this.state === "connecting" || this.state === "waiting") this.enter("streaming");
    }
    if (absence?.backAt === undefined) return this.pass(readings);
    absence.held.push(readings);
    if (time - absence.backAt >= DATING_TIME && this.endAbsence()) this.enter("streaming");
  }

  private pass(readings: Readings): void {
    if (readings.gap || readings.block[0].length === 0) this.deliver(readings);
    else if (this.flaggedOverload || readings.overload) this.deliver({ ...readings, overload: true });
    else for (const part of splitAtLimits(readings, this.limits)) this.deliver(part);

    const mismatch = this.rateWarned ? undefined : this.rateMismatch;
    if (mismatch) {
      this.rateWarned = true;
      this.emit("warning", mismatch);
    }
  }

  /** If the device has come back, delivers the gap and what was held behind it. */
  private endAbsence(): boolean {
    const { absence } = this;
    if (absence?.backAt === undefined) return false;
    this.absence = undefined;
    const { rate, inputs } = this.description;
    // The computer's clock is right to some milliseconds, which is too coarse to keep the spindle's phase.
    const away = Math.max(this.meter.timeOf(0) - absence.since, 1 / rate);
    const { between = NaN } = this.memory;
    // The device's own clock keeps it, unless it was set or started afresh meanwhile.
    const counted = Math.abs(between / rate - away) < CLOCKS_AGREE && between > 0 && between <= longestGap(rate);
    const count = counted ? between : Math.round(Math.min(away * rate, longestGap(rate)));
    const shortened = away * rate > longestGap(rate) ? ", longer than this gap shows" : "";
    const reason = `The device was away for about ${away.toFixed(1)} s${shortened}`;
    for (const readings of lostReadings(inputs.length, count, reason, counted)) this.deliver(readings);
    this.spellStart = this.counts.samples;
    for (const readings of absence.held) this.pass(readings);
    return true;
  }

  private deliver(readings: Readings): void {
    const { length } = readings.block[0];
    this.counts.samples += length;
    if (readings.gap) this.counts.lost += length;
    this.counts.rejected += readings.rejected ?? 0;
    this.emit("readings", readings);
  }

  private warn(warning: Warning): void {
    if (this.warnings.has(warning.code)) return;
    this.warnings.set(warning.code, warning);
    if (warning.code === "rate-mismatch") this.rateWarned = true;
    this.emit("warning", warning);
  }

  private enter(state: LinkState, reason?: string): void {
    this.state = state;
    this.reason = reason;
    this.emit("state", state, reason);
  }
}
