import { InputError } from "../../calibration/input-error.js";
import type { Readings } from "../../native-bridge/devices/decoder.js";
import type { Project } from "../../native-bridge/store/project.js";
import { applyScaling } from "../../native-bridge/store/scaling.js";
import { readOnlyProject } from "../../native-bridge/store/store-errors.js";
import type { TriggerPhase, TriggerSettings } from "../contract/live.js";
import { Recorder } from "./recorder.js";
import type { ConnectedRig } from "./connected-rig.js";
import { ForceTrigger } from "./force-trigger.js";
import { LiveDisplay } from "./live-display.js";
import type { RunSequence } from "./run-sequence.js";

interface Take {
  name: string;
  recorder: Recorder;
  /** The link's samples that it holds; the second is Infinity until it ends. */
  stretch: [from: number, to: number];
}

export interface CaptureListener {
  /** A run has begun, or is wholly on the disk. */
  changed(): void;
  failed(message: string): void;
}

/** Takes a connected rig's readings to the display, and into runs: by hand, or by the force trigger. */
export class Capture {
  readonly display: LiveDisplay;
  runsBegun = 0;
  #take?: Take;
  /** Runs that are being recorded or closed. */
  readonly #writing = new Set<Promise<void>>();
  #armedWith?: TriggerSettings;
  /** Absent while anything but a cut may move the force, and during a run that was started by hand. */
  #trigger?: ForceTrigger;

  constructor(
    readonly source: ConnectedRig,
    private readonly project: Project,
    private readonly sequence: RunSequence,
    private readonly listener: CaptureListener,
  ) {
    this.display = new LiveDisplay(source);
    source.link.on("readings", (readings) => this.#receive(readings));
  }

  get recording(): { name: string; seconds: number } | undefined {
    return this.#take && { name: this.#take.name, seconds: this.#take.recorder.samples / this.source.setup.rate };
  }

  get writing(): boolean {
    return this.#writing.size > 0;
  }

  get triggerPhase(): TriggerPhase | undefined {
    return this.#armedWith && (this.#trigger?.phase ?? "settling");
  }

  /** A cut that is being recorded keeps its trigger to its end; disarming leaves it to be stopped by hand. */
  arm(settings: TriggerSettings | undefined): void {
    if (settings) this.#checkWritable();
    this.#armedWith = settings;
    if (!settings || !this.#take) this.#trigger = undefined;
  }

  start(): void {
    if (this.#take) throw new InputError(`"${this.#take.name}" is being recorded. Stop it first.`);
    this.#checkWritable();
    this.#trigger = undefined;
    this.#begin(this.source.recent.end);
  }

  /** Resolves once every run is on the disk. */
  async stop(): Promise<void> {
    const { state, reason } = this.source.link.health;
    if (this.#take) this.#trigger = undefined;
    // Nothing has come since the device was lost, so the run lacks its end.
    this.#end(this.source.recent.end, state === "reconnecting" ? reason : undefined);
    await Promise.all(this.#writing);
  }

  /** Tells the trigger how far apart the next cut's teeth may be. */
  expectSpeed(rpm: number | undefined): void {
    if (!this.#trigger || this.#take) return;
    this.#trigger.rpm = rpm;
    this.source.recent.keep = Math.max(this.source.recent.keep, this.#trigger.lookBack);
  }

  #checkWritable(): void {
    if (this.project.read.readOnly) throw readOnlyProject(this.project.read.path);
  }

  #receive(readings: Readings): void {
    const { setup, recent, measuring, rig } = this.source;
    // A long gap comes all at once, just as the device is sending again, so it must cost next to nothing.
    if (readings.gap) {
      this.display.addGap(readings.block[0].length);
      return this.#take?.recorder.add(readings);
    }
    const channels = applyScaling(setup.scaling, readings.block);
    this.display.add(channels);
    if (!measuring) this.#trigger = undefined;
    else if (this.#armedWith && !this.#take && !this.#trigger) {
      this.#trigger = new ForceTrigger(this.#armedWith, setup.rate);
      this.expectSpeed(this.sequence.next(rig.simulated).conditions.cut?.rpm);
    }

    let next = recent.end - channels[0].length;
    const forces = channels.filter((_, i) => setup.channels[i].unit === "N");
    const events = this.#trigger?.scan(forces, next) ?? [];
    if (events.length === 0) return this.#take?.recorder.add(readings);
    const store = (to: number): void => recent.between(next, to).forEach((part) => this.#take?.recorder.add(part));
    for (const { kind, sample } of events) {
      if (kind === "begin") this.#begin((next = sample));
      else {
        store(sample);
        this.#end(sample);
      }
    }
    store(recent.end);
  }

  #begin(from: number): void {
    const { source, project, sequence, listener } = this;
    const taken = sequence.take(source.rig.simulated);
    const { name, conditions, tags } = taken;
    const link = {
      get health() {
        return { warnings: source.warnings };
      },
    };
    const recorder = new Recorder(project, { ...source.setup, name, conditions, tags }, link);
    const take: Take = (this.#take = { name, recorder, stretch: [from, Infinity] });
    this.runsBegun++;
    this.display.showRecorded(take.stretch);
    this.display.clearPeaks();

    const written: Promise<void> = recorder.ended
      .then((run) => sequence.settle(taken, run))
      .catch(async (error: Error) => {
        if (this.#take === take) this.#end(source.recent.end);
        // The plan may not have moved on, and the next cut would be stored under this one's feed.
        const disarmed = this.#armedWith ? " The trigger is now off." : "";
        this.arm(undefined);
        listener.failed(`Recording "${name}" failed. ${error.message}${disarmed}`);
        await sequence.settle(taken).catch(() => undefined);
      })
      .finally(() => {
        this.#writing.delete(written);
        listener.changed();
      });
    this.#writing.add(written);
    listener.changed();
  }

  #end(to: number, interruption?: string): void {
    if (!this.#take) return;
    this.#take.stretch[1] = to;
    // Its outcome is awaited since it began.
    void this.#take.recorder.finish(interruption ? "interrupted" : "complete", interruption);
    this.#take = undefined;
  }
}
