import { InputError } from "../../calibration/input-error.js";
import type { Project } from "../../native-bridge/store/project.js";
import type { Run } from "../../native-bridge/store/run.js";
import type { NextChoice, NextRun } from "../contract/live.js";
import { type PlannedRun, planSteps, type TestPlan } from "../rig/test-plan.js";

type KnownRun = PlannedRun & { id?: number };

/** Decides what each recording is called and how it was cut: by the test plan, unless the user has chosen otherwise. */
export class RunSequence {
  #plan?: TestPlan;
  #choice?: NextChoice;
  /** Begun, but perhaps not listed yet: on a slow disk, the next cut must still get the next step and a free name. */
  readonly #underWay = new Set<KnownRun>();
  #listed: { revision: number; runs: Run[] } = { revision: -1, runs: [] };

  constructor(private readonly project: Project) {}

  get plan(): TestPlan | undefined {
    return this.#plan;
  }

  set plan(plan: TestPlan | undefined) {
    this.#plan = plan;
    this.#choice = undefined;
  }

  choose(choice: NextChoice | undefined, simulated: boolean): void {
    if (choice && "repeat" in choice && this.project.read.run(choice.repeat).simulated !== simulated) {
      throw new InputError(
        "A simulated run and a measured one cannot take each other's place. Connect the run's own rig.",
      );
    }
    this.#choice = choice;
  }

  next(simulated: boolean): NextRun {
    const plan = this.#plan;
    const choice: Partial<{ step: number; repeat: number; name: string }> = this.#choice ?? {};
    const runs = this.#runs();
    const names = new Set(runs.map(({ name }) => name));
    const free = (first: string, nth = (n: number) => `${first} (${n})`): string => {
      let name = first;
      for (let n = 2; names.has(name); n++) name = nth(n);
      return name;
    };
    const steps = plan ? planSteps(plan, runs, simulated) : [];

    const bad = runs.find((run) => run.id !== undefined && run.id === choice.repeat && run.simulated === simulated);
    if (bad) {
      const step = steps.findIndex(({ run }) => run === bad);
      const { conditions, tags } = bad;
      return { name: free(bad.name), conditions, tags, replaces: bad.id, step: step < 0 ? undefined : step };
    }
    const open = steps.flatMap(({ run }, index) => (run ? [] : [index]));
    const step = open.find((index) => index >= (choice.step ?? 0)) ?? open[0];
    if (choice.name || !plan || step === undefined) {
      return { name: choice.name ? free(choice.name) : free("Run 1", (n) => `Run ${n}`), conditions: {}, tags: [] };
    }
    const { cut } = steps[step];
    const name = free(`${plan.name} f${Number(cut.feed.toPrecision(4))}`);
    return { name, conditions: { tool: plan.tool, cut, material: plan.material }, tags: [plan.name], step };
  }

  /** Gives out the next run, and moves on. Call `settle` with it when it has ended. */
  take(simulated: boolean): NextRun & PlannedRun {
    const run = { ...this.next(simulated), simulated };
    this.#underWay.add(run);
    // After a jump ahead, the plan goes on from there.
    if (!this.#choice || !("step" in this.#choice)) this.#choice = undefined;
    return run;
  }

  /** A repeat takes the old run's place only once it is whole. The old one is then among the deleted runs. */
  async settle(taken: NextRun & PlannedRun, stored?: Run): Promise<void> {
    this.#underWay.delete(taken);
    const old = this.#runs().find(({ id }) => id !== undefined && id === taken.replaces);
    if (old?.id === undefined || stored?.status !== "complete" || stored.samples === 0) return;
    await this.project.write.deleteRuns([old.id]);
    await this.project.write.relabelRuns([{ id: stored.id, name: old.name }]);
  }

  #runs(): KnownRun[] {
    try {
      const revision = this.project.read.revision();
      if (revision !== this.#listed.revision) this.#listed = { revision, runs: this.project.read.runs() };
    } catch {
      // A cut is coming in, so the last list must do. If the project is truly out of reach, the run's own failure says why.
    }
    const { runs } = this.#listed;
    return [...runs, ...[...this.#underWay].filter(({ name }) => !runs.some((run) => run.name === name))];
  }
}
