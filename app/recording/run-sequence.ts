import { z } from "zod";
import { InputError } from "../../calibration/input-error.js";
import { freeName } from "../../native-bridge/store/free-name.js";
import type { Project } from "../../native-bridge/store/project.js";
import type { Run } from "../../native-bridge/store/run.js";
import { type LiveState, type NextChoice, type NextRun, TAP_TAG } from "../contract/live.js";
import {
  gaveUpStep,
  labelsOfAnyStep,
  labelsOfStep,
  labelsOutside,
  type PlannedRun,
  planSteps,
  type TestPlan,
} from "../rig/test-plan.js";
import { takeTurns } from "../../native-bridge/threads/take-turns.js";

type KnownRun = PlannedRun & { id?: number };

export interface TakenRun extends NextRun, PlannedRun {
  /** The plan in use when it began. */
  plan?: string;
  /** The user named it, or asked for a repeat. */
  chosen: boolean;
}

/** The runs that await `settle` are listed in the project, so that a crash only puts their settling off. */
const UNSETTLED = ["record", "unsettled"] as const;
const unsettledSchema = z
  .array(
    z.object({
      name: z.string(),
      plan: z.string().optional(),
      step: z.int().optional(),
      replaces: z.int().optional(),
      chosen: z.boolean(),
    }),
  )
  .catch([]);

const hasPlace = ({ step, replaces }: NextRun): boolean => (step ?? replaces) !== undefined;

/** Decides what each recording is called and how it was cut: by the test plan, unless the user has chosen otherwise. */
export class RunSequence {
  #plan?: TestPlan;
  #choice?: NextChoice;
  /** Begun, but perhaps not listed yet: on a slow disk, the next cut must still get the next step and a free name. */
  readonly #underWay = new Set<TakenRun>();
  #listed: { revision: number; runs: Run[] } = { revision: -1, runs: [] };

  /** Runs are settled in the order in which they ended. */
  readonly #inTurn = takeTurns();
  /** The latest run, if it was meant for the plan or as a repeat and held no cut. */
  airRun?: LiveState["airRun"];
  repeat?: LiveState["repeat"];
  lostPlace?: LiveState["lostPlace"];
  /** While hits are being recorded, which are no cuts of a plan. */
  tapping = false;

  constructor(
    private readonly project: Project,
    private readonly holdsCut: (run: Run) => Promise<boolean> = async () => true,
  ) {}

  get plan(): TestPlan | undefined {
    return this.#plan;
  }

  set plan(plan: TestPlan | undefined) {
    if (plan?.name !== this.#plan?.name) this.lostPlace = undefined;
    this.#plan = plan;
    this.airRun = this.#choice = undefined;
  }

  choose(choice: NextChoice | undefined, simulated: boolean): void {
    const bad = choice && "repeat" in choice ? this.project.read.run(choice.repeat) : undefined;
    if (bad && bad.simulated !== simulated) {
      throw new InputError(
        "A simulated run and a measured one cannot take each other's place. Connect the run's own rig.",
      );
    }
    this.lostPlace = undefined;
    if (!bad || !this.#plan || !gaveUpStep(this.#plan, bad)) this.#choice = choice;
    // It has no feed to hand on, but its step is open again.
    else if (this.airRun?.id === bad.id && this.airRun.step !== undefined) this.#choice = { step: this.airRun.step };
  }

  /** Nothing was seen for `seconds`, in which the operator may have gone on. `during` is the run that this ended. */
  losePlace(seconds: number, simulated: boolean, during?: TakenRun): void {
    if (this.#plan && (hasPlace(this.next(simulated)) || during?.replaces !== undefined))
      this.lostPlace ??= { seconds, during: during?.name, runs: [] };
  }

  /** Settles the runs that a crash left unsettled. */
  async recover(): Promise<void> {
    const { read } = this.project;
    const left = read.readOnly ? [] : unsettledSchema.parse(read.document(...UNSETTLED));
    const found = left.flatMap((noted) => {
      const run = read.sharedRuns().find(({ name, status }) => name === noted.name && status !== "recording");
      return run
        ? [{ run, taken: { ...noted, conditions: run.conditions, tags: run.tags, simulated: run.simulated } }]
        : [];
    });
    for (const { taken } of found) this.#underWay.add(taken);
    await Promise.all(found.map(({ taken, run }) => this.settle(taken, run)));
  }

  next(simulated: boolean): NextRun {
    const plan = this.#plan;
    const choice: Partial<{ step: number; repeat: number; name: string }> = this.#choice ?? {};
    const runs = this.#runs();
    const names = new Set(runs.map(({ name }) => name));
    if (this.tapping) return { name: freeName(names, "Tap 1", (n) => `Tap ${n}`), conditions: {}, tags: [TAP_TAG] };
    const steps = plan ? planSteps(plan, runs, simulated) : [];

    const bad = runs.find((run) => run.id !== undefined && run.id === choice.repeat && run.simulated === simulated);
    const open = steps.flatMap(({ run }, index) => (run ? [] : [index]));
    if (plan && this.lostPlace && !choice.name && (bad || open.length > 0)) {
      const labels = labelsOfAnyStep(plan);
      return { ...labels, name: freeName(names, labels.name), unplaced: true };
    }
    if (bad) {
      const step = steps.findIndex(({ run }) => run === bad);
      const { conditions, tags } = bad;
      return { name: freeName(names, bad.name), conditions, tags, replaces: bad.id, step: step < 0 ? undefined : step };
    }
    const step = open.find((index) => index >= (choice.step ?? 0)) ?? open[0];
    if (choice.name || !plan || step === undefined) {
      return {
        name: choice.name ? freeName(names, choice.name) : freeName(names, "Run 1", (n) => `Run ${n}`),
        conditions: {},
        tags: [],
      };
    }
    const labels = labelsOfStep(plan, step);
    return { ...labels, name: freeName(names, labels.name), step };
  }

  /** Gives out the next run, and moves on. Call `settle` with it when it has ended. */
  take(simulated: boolean): TakenRun {
    const next = this.next(simulated);
    const chosen = !this.tapping && !next.unplaced && this.#choice !== undefined && !("step" in this.#choice);
    const run = { ...next, simulated, plan: this.#plan?.name, chosen };
    this.#underWay.add(run);
    if (hasPlace(run)) void this.#noteUnsettled();
    this.airRun = undefined;
    // After a jump ahead, the plan goes on from there.
    if (chosen) this.#choice = undefined;
    return run;
  }

  /**
   * Only a run with a cut does a step. A repeat takes the old run's place only once it is whole and holds a cut; the
   * old one is then among the deleted runs. Until then, the repeat stays next.
   */
  settle(taken: TakenRun, stored?: Run): Promise<void> {
    return this.#inTurn(async () => {
      try {
        if (stored && taken.unplaced && (await this.holdsCut(stored))) this.lostPlace?.runs.push(stored.id);
        if (!hasPlace(taken)) return;
        if (stored && !(await this.holdsCut(stored))) return await this.#setAside(taken, stored);
        const old = this.#runs().find(({ id }) => id !== undefined && id === taken.replaces);
        if (old?.id === undefined) return;
        if (stored?.status !== "complete" || stored.samples === 0) {
          this.#choice ??= { repeat: old.id };
          // With the plan's tag, it would take the row ahead of the repeat that succeeds.
          if (stored)
            await this.project.write.relabelRuns([
              { id: stored.id, tags: stored.tags.filter((tag) => tag !== taken.plan) },
            ]);
          return;
        }
        await this.project.write.deleteRuns([old.id]);
        await this.project.write.relabelRuns([{ id: stored.id, name: old.name }]);
        this.repeat = { id: stored.id, replaced: old.id, name: old.name };
      } finally {
        this.#underWay.delete(taken);
        if (hasPlace(taken)) await this.#noteUnsettled();
      }
    });
  }

  /** Where the project cannot be written to, the run's own failure says so. */
  async #noteUnsettled(): Promise<void> {
    const unsettled = unsettledSchema.parse([...this.#underWay].filter(hasPlace));
    await this.project.write.saveDocument(...UNSETTLED, unsettled).catch(() => undefined);
  }

  /** Opens the step again. Runs that were begun while this one was being judged each move up by one. */
  async #setAside(taken: TakenRun, { id }: Run): Promise<void> {
    const { read, write } = this.project;
    const { plan, step, replaces } = taken;
    const labels = labelsOutside(plan ?? taken.name, taken, "no cut");
    const name = read.freeRunName(labels.name);
    await write.relabelRuns([{ id, ...labels, name }]);
    this.#underWay.delete(taken);
    this.airRun = { id, name, step };
    if (replaces !== undefined) return void (this.#choice ??= { repeat: replaces });

    let vacant = taken;
    for (const later of this.#underWay) {
      const listed = read.sharedRuns().find((run) => run.name === later.name);
      if (!listed || later.chosen || later.unplaced || later.plan !== plan) continue;
      const moved = { name: vacant.name, conditions: vacant.conditions, tags: vacant.tags };
      const left = { ...later };
      await write.relabelRuns([{ id: listed.id, ...moved }]);
      Object.assign(later, moved, { step: vacant.step });
      vacant = left;
    }
  }

  #runs(): KnownRun[] {
    try {
      const revision = this.project.read.revision();
      if (revision !== this.#listed.revision) this.#listed = { revision, runs: this.project.read.sharedRuns() };
    } catch {
      // A cut is coming in, so the last list must do. If the project is truly out of reach, the run's own failure says why.
    }
    const { runs } = this.#listed;
    return [...runs, ...[...this.#underWay].filter(({ name }) => !runs.some((run) => run.name === name))];
  }
}
