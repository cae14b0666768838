import { InputError } from "../../calibration/input-error.js";
import type { Warning } from "../../calibration/warnings.js";
import type { Readings } from "../../native-bridge/devices/decoder.js";
import type { Project } from "../../native-bridge/store/project.js";
import { applyScaling } from "../../native-bridge/store/scaling.js";
import { readOnlyProject } from "../../native-bridge/store/store-errors.js";
import type { TriggerPhase, TriggerSettings } from "../contract/live.js";
import { Recorder } from "./recorder.js";
import type { ConnectedRig } from "./connected-rig.js";
import { ForceTrigger } from "./force-trigger.js";
import type { RunSequence, TakenRun } from "./run-sequence.js";

interface Take {
  run: TakenRun;
  recorder: Recorder;
  /** The link's samples that it holds; the second is Infinity until it ends. */
  stretch: [from: number, to: number];
}

interface CaptureListener {
  begun(stretch: Take["stretch"]): void;
  /** A run is wholly on the disk. */
  written(): void;
  failed(message: string): void;
}

/** The one way from a connected rig's readings into runs: by hand, by the force trigger, or for `record`. */
export class Capture {
  runsBegun = 0;
  #take?: Take;
  /** Runs that are being recorded or closed. */
  readonly #writing = new Set<Promise<void>>();
  readonly #room: Float64Array[] = [];
  #armedWith?: TriggerSettings;
  /** Absent while anything but a cut may move the force, and during a run that was started by hand. */
  #trigger?: ForceTrigger;
  /** The length of the gap that the latest readings belong to. */
  #lost = 0;

  constructor(
    readonly source: ConnectedRig,
    private readonly project: Project,
    private readonly sequence: RunSequence,
    private readonly listener?: CaptureListener,
  ) {
    source.link.on("readings", (readings) => this.#receive(readings));
  }

  get recording(): { name: string; seconds: number } | undefined {
    return this.#take && { name: this.#take.run.name, seconds: this.#take.recorder.samples / this.source.setup.rate };
  }

  get writing(): boolean {
    return this.#writing.size > 0;
  }

  get triggerPhase(): TriggerPhase | undefined {
    return this.#armedWith && (this.#trigger?.phase ?? "settling");
  }

  /** A cut that is being recorded keeps its trigger to its end; disarming leaves it to be stopped by hand. */
  arm(settings: TriggerSettings | undefined): void {
    if (settings) this.checkWritable();
    this.#armedWith = settings;
    if (!settings || !this.#take) this.#trigger = undefined;
  }

  /** The run ends by itself after `samples`, if they are given. */
  start(samples?: number): Recorder {
    if (this.#take) throw new InputError(`"${this.#take.run.name}" is being recorded. Stop it first.`);
    this.checkWritable();
    this.#trigger = undefined;
    return this.#begin(this.source.recent.end, samples);
  }

  /** Resolves once every run is on the disk. */
  async stop(): Promise<void> {
    if (this.#take) this.#trigger = undefined;
    // A link has a reason only while its device is lost, and the run then lacks its end.
    this.#end(this.source.recent.end, this.source.link.health.reason);
    await Promise.all(this.#writing);
  }

  /** Ends a recording, lets go of the rig, and waits until every run is on the disk. */
  async close(): Promise<void> {
    this.arm(undefined);
    // Closing hands over what the decoder holds, so it comes first, unless the run must learn that the link was lost.
    if (this.source.link.health.reason) await this.stop();
    await this.source.close();
    await this.stop();
  }

  /** Tells the trigger how far apart the next cut's teeth may be. */
  expectSpeed(rpm: number | undefined): void {
    if (!this.#trigger || this.#take) return;
    this.#trigger.rpm = rpm;
    this.source.recent.keep = Math.max(this.source.recent.keep, this.#trigger.lookBack);
  }

  checkWritable(): void {
    if (this.project.read.readOnly) throw readOnlyProject(this.project.read.path);
  }

  #receive(readings: Readings): void {
    const { setup, recent, measuring, rig } = this.source;
    // A long gap comes all at once, just as the device is sending again, so it must cost next to nothing.
    if (readings.gap) {
      this.#lost += readings.block[0].length;
      return this.#take?.recorder.add(readings);
    }
    let next = recent.end - readings.block[0].length;
    if (next < recent.end) this.#endGap(next);
    if (!measuring) this.#trigger = undefined;
    else if (this.#armedWith && !this.#take && !this.#trigger) {
      this.#trigger = new ForceTrigger(this.#armedWith, setup.rate);
      this.expectSpeed(this.sequence.next(rig.simulated).conditions.cut?.rpm);
    }

    if (!this.#trigger) return this.#take?.recorder.add(readings);
    const forces = applyScaling(setup.scaling, readings.block, this.#room).filter(
      (_, i) => setup.channels[i].unit === "N",
    );
    const events = this.#trigger.scan(forces, next);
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

  /** After a long gap the cutter may be in another cut, so neither a triggered run nor the plan goes on by itself. */
  #endGap(next: number): void {
    const lost = this.#lost;
    this.#lost = 0;
    if (!this.#trigger?.losesTrack(lost, next)) return;
    const seconds = lost / this.source.setup.rate;
    this.sequence.losePlace(seconds, this.source.rig.simulated, this.#take?.run);
    this.#end(next, `No samples came for ${seconds.toFixed(1)} s, so the run lacks its end.`);
  }

  #begin(from: number, samples?: number): Recorder {
    const { source, project, sequence, listener } = this;
    const taken = sequence.take(source.rig.simulated);
    const { name, conditions, tags } = taken;
    const warnings = (): Warning[] => source.warnings(from);
    const recorder = new Recorder(project, { ...source.setup, name, conditions, tags }, warnings, samples);
    source.recordingFrom = from;
    const take: Take = (this.#take = { run: taken, recorder, stretch: [from, Infinity] });
    this.runsBegun++;

    const written: Promise<void> = recorder.ended
      .then((run) => sequence.settle(taken, run))
      .catch(async (error: Error) => {
        if (this.#take === take) this.#end(source.recent.end);
        // The plan may not have moved on, and the next cut would be stored under this one's feed.
        const disarmed = this.#armedWith ? " The trigger is now off." : "";
        this.arm(undefined);
        listener?.failed(`Recording "${name}" failed. ${error.message}${disarmed}`);
        await sequence.settle(taken).catch(() => undefined);
      })
      .finally(() => {
        this.#writing.delete(written);
        listener?.written();
      });
    this.#writing.add(written);
    listener?.begun(take.stretch);
    return recorder;
  }

  #end(to: number, interruption?: string): void {
    if (!this.#take) return;
    this.#take.stretch[1] = to;
    // Its outcome is awaited since it began.
    void this.#take.recorder.finish(interruption ? "interrupted" : "complete", interruption);
    this.#take = this.source.recordingFrom = undefined;
  }
}
