import { z } from "zod";
import { InputError } from "../../calibration/input-error.js";
import { TappedRig } from "../../native-bridge/simulator/tapped-rig.js";
import type { TapTarget } from "../../native-bridge/simulator/truth.js";
import {
  DEFAULT_TRIGGER,
  type LiveState,
  type NextChoice,
  type NextRun,
  TAP_TRIGGER,
  triggerSchema,
  type TriggerSettings,
} from "../contract/live.js";
import type { RigTestReport } from "../contract/rig-test.js";
import { builtInRig, hasHammer } from "../rig/rig.js";
import { PLAN_KIND, SIMULATED_PLAN, testPlanSchema } from "../rig/test-plan.js";
import type { EngineContext } from "../runtime/feature.js";
import { takeTurns } from "../../native-bridge/threads/take-turns.js";
import type { JobControl } from "../runtime/jobs.js";
import { Capture } from "./capture.js";
import { ConnectedRig } from "./connected-rig.js";
import { LiveDisplay } from "./live-display.js";
import { type RigTest, testRig } from "./rig-test/listen.js";
import { RunSequence } from "./run-sequence.js";
import { rigNamed } from "./saved-rigs.js";
import { simulateCut, simulatePlan } from "./simulated-operator.js";

const CHOICES = ["record", "choices"] as const;

const choicesSchema = z
  .object({ rig: z.string().optional(), plan: z.string().optional(), trigger: triggerSchema })
  .catch({ trigger: DEFAULT_TRIGGER });

/** Whether a stored run holds a cut. `level` is the least force in N that the user takes for one. */
export type CutFinder = (question: { id: number; level: number }) => Promise<boolean>;

/** The state of the Record screen. It lives in the engine, so a hidden, closed or crashed window changes nothing. */
export class LiveSession {
  capture?: Capture;
  display?: LiveDisplay;
  lastTest?: RigTest;
  readonly #sequence: RunSequence;
  /** Kept in the project for the next time that it is opened. */
  #choices: z.infer<typeof choicesSchema>;
  #fault?: string;
  #testing?: AbortController;
  #simulation?: AbortController;
  /** The connection that was closed only to free its port, and not by the user. */
  #suspended?: ConnectedRig;
  /** Connecting and disconnecting take turns. */
  readonly #inTurn = takeTurns();

  constructor(
    private readonly context: EngineContext,
    private readonly changed: () => void,
    holdsCut: CutFinder,
  ) {
    // Where it cannot be told, the operator is taken to have cut.
    this.#sequence = new RunSequence(context.project, ({ id }) =>
      holdsCut({ id, level: this.#choices.trigger.level }).catch(() => true),
    );
    this.#choices = choicesSchema.parse(context.project.read.document(...CHOICES));
    this.#loadPlan();
    this.#sequence.recover().catch((error: Error) => context.log(error.message));
  }

  get state(): LiveState {
    const { capture } = this;
    return {
      rigName: this.#choices.rig,
      connection: capture?.source.state,
      plan: this.#sequence.plan,
      next: this.#next(),
      airRun: this.#sequence.airRun,
      lostPlace: this.#sequence.lostPlace,
      repeat: this.#sequence.repeat,
      trigger: this.#choices.trigger,
      triggerPhase: capture?.triggerPhase,
      tapping: this.#sequence.tapping || undefined,
      recording: capture?.recording?.name,
      simulating: this.#simulation !== undefined,
      fault: this.#fault,
    };
  }

  /** The connected rig's capture. */
  get connected(): Capture {
    if (!this.capture) throw new InputError("Connect a rig first.");
    return this.capture;
  }

  /** The connected rig, for what would spoil a run. */
  idleRig(action: string): ConnectedRig {
    if (this.connected.recording) throw new InputError(`Stop the recording before ${action}.`);
    return this.connected.source;
  }

  connect(name: string): Promise<void> {
    return this.#inTurn(() => this.#connect(name));
  }

  /** Does `work` that opens `port` itself. A rig that is connected there is let go meanwhile. */
  withPort<Result>(port: string, work: () => Promise<Result>): Promise<Result> {
    return this.#inTurn(async () => {
      const { capture } = this;
      if (capture?.source.rig.port !== port) return work();
      const armed = capture.triggerPhase !== undefined && !this.#sequence.tapping;
      await this.#suspend("listening to its port");
      try {
        return await work();
      } finally {
        await this.#connect(capture.source.rig.name)
          .then(() => (armed ? this.arm(true) : undefined))
          .catch((error: Error) => (this.#fault = error.message));
      }
    });
  }

  async #connect(name: string): Promise<void> {
    const { project, log } = this.context;
    const source = new ConnectedRig(rigNamed(project.read, name), { reconnect: true });
    await this.#suspend("connecting again");
    source.link.on("state", (state, reason) => log(`Link: ${state}${reason ? `. ${reason}` : ""}`));
    const display = new LiveDisplay(source);
    const capture = new Capture(source, project, this.#sequence, {
      begun: (stretch) => {
        display.showRecorded(stretch);
        this.changed();
      },
      written: this.changed,
      failed: (message) => log((this.#fault = message)),
    });
    await source.open();
    if (this.#suspended) source.keepZeroOf(this.#suspended);
    this.#suspended = undefined;
    [this.capture, this.display] = [capture, display];
    this.#remember({ rig: name });
    // Its tool and feeds must never label a real cut by oversight.
    if (!source.rig.simulated && this.#choices.plan === SIMULATED_PLAN.name) this.choosePlan(undefined);
  }

  /** Ends a recording, and waits until it is on the disk. */
  disconnect(): Promise<void> {
    this.#testing?.abort();
    return this.#inTurn(() => {
      this.#suspended = undefined;
      return this.#release();
    });
  }

  /** The test opens the rig itself, because its set-up dialogue is part of what is tested. */
  async testRig(name: string, seconds: number, { signal, onProgress }: JobControl): Promise<RigTestReport> {
    const testing = (this.#testing = new AbortController());
    signal?.addEventListener("abort", () => testing.abort());
    let test!: RigTest;
    await this.#inTurn(async () => {
      const rig = rigNamed(this.context.project.read, name);
      await this.#suspend("testing the rig");
      this.lastTest = test = await testRig(rig, seconds, {}, { signal: testing.signal, onProgress });
    });
    return test.report;
  }

  async zero(): Promise<void> {
    const zeroing = this.idleRig("zeroing").zero();
    this.changed();
    await zeroing;
    this.display?.clearPeaks();
  }

  async start(): Promise<void> {
    if (this.#sequence.tapping) await this.armForTaps(null);
    await this.connected.source.startMeasuring();
    const next = this.#next();
    const { simulator } = this.connected.source;
    this.connected.start();
    this.#fault = undefined;
    if (simulator && !this.#simulation) this.#play(() => simulateCut(simulator, next, this.#sequence.plan));
  }

  async arm(armed: boolean): Promise<void> {
    if (this.#sequence.tapping) await this.armForTaps(null);
    if (armed) await this.connected.source.startMeasuring();
    this.connected.arm(armed ? this.#choices.trigger : undefined);
    if (armed) this.#fault = undefined;
  }

  async armForTaps(level: number | null): Promise<void> {
    const armed = level !== null;
    const capture = this.connected;
    if (armed) {
      if (!hasHammer(this.idleRig("tapping").rig))
        throw new InputError("This rig has no hammer. Give one of its inputs that signal.");
      await capture.source.startMeasuring();
      this.#fault = undefined;
    } else if (!this.#sequence.tapping) return;
    this.#stopSimulating();
    capture.arm(armed ? { level, ...TAP_TRIGGER } : undefined);
    this.#sequence.tapping = armed;
    if (!armed) await capture.stop();
  }

  simulateTaps(target: TapTarget): void {
    const { simulator } = this.connected.source;
    if (!(simulator instanceof TappedRig))
      throw new InputError("Only the simulated rig with a hammer can be told to tap.");
    this.#play(() => simulator.tap(target));
  }

  setTrigger(trigger: TriggerSettings): void {
    if (this.capture?.triggerPhase) throw new InputError("Turn the trigger off before changing it.");
    this.#remember({ trigger });
  }

  choosePlan(plan: string | undefined): void {
    this.#remember({ plan });
    this.#loadPlan();
  }

  chooseNext(choice: NextChoice | undefined): void {
    this.#sequence.choose(choice, this.#simulated);
  }

  keepPlace(): void {
    this.#sequence.lostPlace = undefined;
  }

  async simulate(what: "cut" | "plan" | "stop"): Promise<void> {
    const capture = this.connected;
    const { simulator } = capture.source;
    if (!simulator) throw new InputError("Only the simulated rig can be told to cut.");
    this.#stopSimulating();
    if (what === "cut") this.#play(() => simulateCut(simulator, this.#next(), this.#sequence.plan));
    if (what !== "plan") return;
    const wasArmed = capture.triggerPhase !== undefined;
    await this.arm(true);
    this.#play(async (stopped) => {
      try {
        const { project } = this.context;
        await simulatePlan(
          simulator,
          capture,
          { next: () => this.#next(), plan: () => this.#sequence.plan, project },
          stopped,
        );
      } finally {
        if (!wasArmed) capture.arm(undefined);
        if (!wasArmed) await capture.stop();
      }
    });
  }

  get #simulated(): boolean {
    return this.capture?.source.rig.simulated ?? builtInRig(this.#choices.rig) !== undefined;
  }

  #next(): NextRun {
    return this.#sequence.next(this.#simulated);
  }

  #play(work: (stopped: AbortSignal) => Promise<void>): void {
    const simulation = (this.#simulation = new AbortController());
    void (async () => work(simulation.signal))()
      .catch((error: Error) => (this.#fault = error.message))
      .finally(() => this.#simulation === simulation && (this.#simulation = undefined));
  }

  #stopSimulating(): void {
    this.#simulation?.abort();
    this.capture?.source.simulator?.retract();
  }

  async #suspend(action: string): Promise<void> {
    if (this.capture) this.#suspended = this.idleRig(action);
    await this.#release();
  }

  async #release(): Promise<void> {
    this.#stopSimulating();
    await this.capture?.close();
    this.capture = this.display = undefined;
    this.#sequence.tapping = false;
  }

  #loadPlan(): void {
    const { plan = "" } = this.#choices;
    this.#sequence.plan = testPlanSchema.safeParse(this.context.project.read.document(PLAN_KIND, plan)).data;
  }

  /** A project that cannot be written to can still be used to watch the forces. */
  #remember(change: Partial<z.infer<typeof choicesSchema>>): void {
    const { project, log } = this.context;
    this.#choices = { ...this.#choices, ...change };
    project.write.saveDocument(...CHOICES, this.#choices).catch((error: Error) => log(error.message));
  }
}
