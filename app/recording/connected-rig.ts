import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../calibration/input-error.js";
import { AXIS_NAMES, perAxis, type PerAxis } from "../../calibration/model/axes.js";
import { NO_CROSSTALK } from "../../calibration/rig/wiring.js";
import { axisOfSignal, isFreeInput, signalLabel } from "../../calibration/rig/signals.js";
import { extremesOf, meanOf } from "../../calibration/signal/statistics.js";
import type { Warning } from "../../calibration/warnings.js";
import { AmplifierControl } from "../../native-bridge/devices/amplifier/control.js";
import { SerialAmplifier } from "../../native-bridge/devices/amplifier/serial-amplifier.js";
import type { Readings } from "../../native-bridge/devices/decoder.js";
import { loadDriver } from "../../native-bridge/devices/devices.js";
import { DeviceLink, type LinkOptions } from "../../native-bridge/devices/link.js";
import { RotatingRig } from "../../native-bridge/simulator/rotating-rig.js";
import { SimulatedRig } from "../../native-bridge/simulator/simulated-rig.js";
import { TappedRig } from "../../native-bridge/simulator/tapped-rig.js";
import type { NewRun } from "../../native-bridge/store/run.js";
import { applyScaling } from "../../native-bridge/store/scaling.js";
import { takePriority } from "../../native-bridge/threads/priority.js";
import type { LiveState } from "../contract/live.js";
import { hasHammer, limitsOf, type Rig, runSetupOf } from "../rig/rig.js";
import { joinReadings, RecentReadings } from "./recent-readings.js";
import { type RigTransports, transportsOf } from "./rig-transports.js";

/** Seconds. A tenth holds whole periods of both 50 and 60 Hz hum. */
const ZERO_TIME = 0.3;
const RESET_TIME = 0.5;
const WEIGHING_TIME = 1;
/** For an amplifier to settle, and for what was measured before to come through the port. */
const SETTLING_TIME = 0.2;

export interface ConnectOptions extends Omit<LinkOptions, "limits" | "scales" | "forces"> {
  /** The user has given a scale, even if it is 1. */
  scaled?: boolean;
  /** Opens the port even of a simulated rig, whose device another program then plays. */
  onPort?: boolean;
  /** Stands between the rig and its transports, or in their place. */
  through?(transports: RigTransports): RigTransports;
  onWarning?(warning: Warning): void;
}

/** A rig's link and amplifier while they are open, with its zero and its overload latch. */
export class ConnectedRig {
  readonly link: DeviceLink;
  readonly recent: RecentReadings;
  readonly simulator?: SimulatedRig;
  /** What a run that began now would be given. It is replaced, never changed. */
  setup: Omit<NewRun, "name">;
  /** The first sample of the run that is being recorded. */
  recordingFrom?: number;
  readonly overloads = new Set<string>();
  readonly #transports: RigTransports;
  readonly #onWarning: (warning: Warning) => void;
  #amplifier?: AmplifierControl;
  #yieldPriority?: () => void;
  #zeroed = false;
  #zeroing?: Promise<void>;

  constructor(
    public rig: Rig,
    { onPort, scaled, through = (same) => same, onWarning = () => {}, ...options }: ConnectOptions,
  ) {
    const Mill = rig.frame === "rotating" ? RotatingRig : hasHammer(rig) ? TappedRig : SimulatedRig;
    this.simulator = rig.simulated && !onPort ? new Mill() : undefined;
    const transports = through(transportsOf(rig, this.simulator));
    this.setup = runSetupOf(rig);
    this.recent = new RecentReadings(2 * this.setup.rate);
    const { matrix } = runSetupOf({ ...rig, crosstalk: NO_CROSSTALK }).scaling;
    const gains = rig.inputs.map((_, input) => Math.max(...matrix.map((row) => Math.abs(row[input]))));
    const forces = rig.inputs.map(({ signal }) => axisOfSignal(signal) >= 0);
    const scales = scaled || gains.some((gain, input) => forces[input] && gain !== 1 && gain !== 0) ? gains : undefined;
    this.link = new DeviceLink(rig.device, transports.device, { ...options, scales, forces, limits: limitsOf(rig) });
    this.link.on("warning", onWarning).on("readings", (readings) => {
      this.recent.add(readings);
      if (readings.overload) this.#latch(readings);
    });
    this.link.on("state", () => {
      // A run keeps the sensitivities and ranges that were in force, also where the rig leaves them to the device.
      const device = this.link.reportedSettings;
      if (this.setup.rig) this.setup = { ...this.setup, rig: { ...this.rig, device } as Rig };
    });
    this.#transports = transports;
    this.#onWarning = onWarning;
  }

  /** The axes only label runs, so unlike the rig's other settings they can change while it is connected. */
  setAxes(axes: string | undefined): void {
    this.rig = { ...this.rig, axes };
    this.setup = { ...this.setup, axes, rig: { ...this.rig, device: this.link.reportedSettings } as Rig };
  }

  /** Those of the link and the amplifiers; and, given a run's first sample, what has gone missing since. */
  warnings(since?: number): Warning[] {
    const missing = since === undefined ? undefined : this.link.shortfallSince(since);
    return [...this.link.health.warnings, ...(missing ? [missing] : []), ...(this.#amplifier?.warnings ?? [])];
  }

  get state(): LiveState["connection"] {
    const { state: link, reason } = this.link.health;
    return {
      rig: this.rig,
      link,
      reason,
      zero: this.#zeroing ? "taking" : this.#zeroed ? "taken" : "none",
      amplifier: this.#amplifier?.switchable ? this.#amplifier.mode : undefined,
      overloads: [...this.overloads],
      warnings: this.warnings(this.recordingFrom),
    };
  }

  /** False while the amplifier is in reset, or a zero is being taken. */
  get measuring(): boolean {
    return !this.#zeroing && this.#amplifier?.mode !== "reset";
  }

  async open(): Promise<void> {
    this.#yieldPriority ??= takePriority();
    try {
      this.#amplifier = await this.#control();
      await this.#amplifier?.open();
      await this.link.open();
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    this.simulator?.retract();
    this.#yieldPriority?.();
    this.#yieldPriority = undefined;
    await Promise.all([this.link.close(), this.#amplifier?.close()]);
  }

  async setAmplifier(mode: "reset" | "operate"): Promise<void> {
    if (!this.#amplifier?.switchable)
      throw new InputError("This rig has no amplifier control. Add it in the rig's set-up.");
    await this.#amplifier.switchTo(mode);
  }

  /** Waits for a zero under way, and takes the amplifier out of reset. */
  async startMeasuring(): Promise<void> {
    await this.#zeroing?.catch(() => undefined);
    if (!this.measuring) await this.setAmplifier("operate");
  }

  /** Resets the amplifier if there is one, then makes the mean reading the zero. Stored samples stay raw. */
  zero(): Promise<void> {
    return (this.#zeroing ??= this.#takeZero().finally(() => (this.#zeroing = undefined)));
  }

  /** Takes over the zero of an earlier connection, unless the rig has changed or opening it resets an amplifier. */
  keepZeroOf(earlier: ConnectedRig): void {
    if (!earlier.#zeroed || this.#amplifier || this.simulator || !isDeepStrictEqual(earlier.rig, this.rig)) return;
    this.setup = { ...this.setup, scaling: earlier.setup.scaling };
    this.#zeroed = true;
  }

  /** The mean forces by the rig's scales alone, without its zero or crosstalk correction. */
  async weigh(axis: number, load: number): Promise<PerAxis<number | null>> {
    await this.startMeasuring();
    this.simulator?.load(perAxis((each) => (each === axis ? load : 0)));
    const means = await this.#meanReadings(WEIGHING_TIME).finally(() => this.simulator?.load([0, 0, 0]));
    const { channels, scaling } = runSetupOf({ ...this.rig, crosstalk: NO_CROSSTALK });
    const values = applyScaling(
      scaling,
      means.map((mean) => Float64Array.of(mean)),
    );
    return perAxis((each) => values[channels.findIndex(({ role }) => role === AXIS_NAMES[each])]?.[0] ?? null);
  }

  /** Of the amplifiers on ports of their own, or of a device that is one itself. */
  async #control(): Promise<AmplifierControl | undefined> {
    const { device, amplifier } = this.rig;
    const own = (await loadDriver(device)).createAmplifier?.(this.#transports.device, device);
    const amplifiers = amplifier
      ? this.#transports.amplifiers.map((transport) => new SerialAmplifier(amplifier, transport))
      : own
        ? [own]
        : [];
    if (amplifiers.length === 0) return undefined;
    return new AmplifierControl(amplifiers, amplifier?.resetTime ?? RESET_TIME)
      .on("overload", (active) => this.link.flagOverload(active))
      .on("warning", this.#onWarning);
  }

  async #takeZero(): Promise<void> {
    await this.#amplifier?.zero();
    const means = await this.#meanReadings(ZERO_TIME);
    const { scaling } = this.setup;
    const zero = means.map((mean, i) => (isFreeInput(this.rig.inputs[i]) ? scaling.zero[i] : mean));
    this.setup = { ...this.setup, scaling: { ...scaling, zero } };
    this.#zeroed = true;
  }

  async #meanReadings(seconds: number): Promise<number[]> {
    const { rate } = this.setup;
    const from = this.recent.end + Math.ceil(SETTLING_TIME * rate);
    const to = from + Math.ceil(seconds * rate);
    while (this.recent.end < to) {
      const { state, reason = "" } = this.link.health;
      if (state === "reconnecting" || state === "closed") throw new InputError(`No samples are coming. ${reason}`);
      await delay(20);
    }
    const good = this.recent.between(from, to).filter(({ gap }) => !gap);
    if (good.length === 0) throw new InputError("The samples were lost. Check the link, and try again.");
    if (good.some(({ overload }) => overload)) {
      throw new InputError("An input is overloaded. Take the load off or reset the amplifier, and try again.");
    }
    return joinReadings(good, this.rig.inputs.length).map((values) => meanOf(values));
  }

  #latch({ block }: Readings): void {
    const atRail = limitsOf(this.rig).flatMap((limits, input) => {
      const [min, max] = extremesOf(block[input]);
      return limits && (min <= limits[0] || max >= limits[1]) ? [signalLabel(this.rig.inputs[input].signal)] : [];
    });
    const reporter = this.#amplifier?.overloaded ? "Amplifier" : "Device";
    for (const source of atRail.length > 0 ? atRail : [reporter]) this.overloads.add(source);
  }
}
