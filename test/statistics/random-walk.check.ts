// A seeded walk over the engine's calls, with two tools, two plans and two rigs. Whatever came before, the working
// study gives what a fresh fit of the stored runs gives, its zip gives that too, and each step can be taken back.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { expect, it } from "vitest";
import type { Run } from "../../app/contract/project.js";
import type { StudyResult } from "../../app/contract/studies.js";
import type { Engine } from "../../app/engine/engine.js";
import { readStudyFile } from "../../app/formats/study/study-file.js";
import { takingScalesOf } from "../../app/presentation/run-scales.js";
import { type Rig, runSetupOf, SIMULATED, SIMULATED_RIG } from "../../app/rig/rig.js";
import { labelsOfStep } from "../../app/rig/test-plan.js";
import { withJob } from "../../app/runtime/job.js";
import { fitStudy, measureStudy } from "../../app/studies/calibrate-study.js";
import { handedOver, overridesOf } from "../../calibration/overrides.js";
import type { ProjectStudy } from "../../calibration/study.js";
import { warning } from "../../calibration/warnings.js";
import { SimulatedRig } from "../../native-bridge/simulator/simulated-rig.js";
import { ProjectReader } from "../../native-bridge/store/project-reader.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import type { RunHealth } from "../../native-bridge/store/run.js";
import { startTestApp } from "../support/app.js";
import { scratchFolder } from "../support/scratch.js";

/** `WALKS=30` goes further. */
const WALKS = Number(process.env.WALKS ?? 2);
const RATE = 2500;
const CUT = { rpm: 1200, depth: 3 };
const PLANS = [SIMULATED.tool, { shape: "flat", diameter: 12, flutes: 3, helix: 40 } as const].map((tool, i) => ({
  name: `Plan ${i + 1}`,
  tool,
  material: "Alloy",
  cut: CUT,
  feeds: [0.04, 0.08, 0.12],
}));
const RIGS: Rig[] = ["Table", "Plate"].map((name) => ({
  ...SIMULATED_RIG,
  name,
  device: { ...SIMULATED_RIG.device, rate: RATE } as Rig["device"],
}));
const FAULTS: Partial<RunHealth>[] = [
  {},
  { warnings: [warning("assumed-columns", "The columns were guessed.")] },
  { lost: 20, marks: [{ kind: "gap", from: 3000, to: 3020 }] },
  {},
  { marks: [{ kind: "overload", from: 2800, to: 2810 }] },
  {},
];

function forcesOf(plan: number, feed: number) {
  const mill = new SimulatedRig();
  void mill.cut(PLANS[plan].tool, { ...CUT, feed });
  return mill.sample(5750, RATE).forces.map((volts) => volts.map((value) => value * SIMULATED.newtonsPerVolt));
}

function recordBothPlans() {
  const path = join(scratchFolder(), "walk.millforce");
  const writer = new ProjectWriter(path, { create: true });
  for (const [i, health] of FAULTS.entries()) {
    const [plan, step] = [Math.floor(i / 3), i % 3];
    const setup = runSetupOf(RIGS[plan]);
    const { matrix, zero } = setup.scaling;
    const raw = forcesOf(plan, PLANS[plan].feeds[step]).map((forces, axis) =>
      forces.map((force) => Math.round(force / matrix[axis][axis] + zero[axis] + 50)),
    );
    for (const { kind, from, to } of health.marks ?? [])
      if (kind === "gap") raw.forEach((axis) => axis.fill(NaN, from, to));
    const id = writer.beginRun({ ...setup, ...labelsOfStep(PLANS[plan], step) });
    writer.append(id, raw);
    writer.finishRun(id, "complete", health);
  }
  writer.close();
  return path;
}

/** All of a result but its ids, or the reason that there is none. */
async function outcomeOf(fit: Promise<StudyResult>) {
  try {
    const { study, sources, ...rest } = await fit;
    const whole = { ...rest, material: study.material, sources: sources.map(({ kind, ...source }) => source) };
    return JSON.parse(
      JSON.stringify(whole, (_, value) => (typeof value === "number" ? Number(value.toPrecision(7)) : value)),
    );
  } catch (error) {
    if ((error as Error).name !== "InputError") throw error;
    return { refused: (error as Error).message };
  }
}

const fitted = (engine: Engine, study: ProjectStudy, unchecked = true) =>
  outcomeOf(engine.call("study.calibrate", { study, unchecked }));

/** In this thread, where no analysis of that path is remembered. */
const fittedAfresh = (projectPath: string, study: ProjectStudy, unchecked = true) =>
  outcomeOf(withJob({ projectPath }, (job) => fitStudy(measureStudy(study, job), undefined, { unchecked })));

async function unzipped(engine: Engine, study: ProjectStudy) {
  const [{ url }, folder] = [await engine.call("study.save", { study, withData: true }), scratchFolder()];
  await engine.transfers.deliver(url.split("/")[2], async (path) => copyFileSync(path, join(folder, "zip")));
  const paths = Object.entries(unzipSync(readFileSync(join(folder, "zip")))).map(([name, bytes]) => {
    writeFileSync(join(folder, name), bytes);
    return join(folder, name);
  });
  return { paths, file: join(folder, "study.json") };
}

const withFlutes = ({ id, conditions }: Run, flutes: number) => ({
  id,
  conditions: { ...conditions, tool: { ...conditions.tool!, flutes } },
});

class Walk {
  app!: Awaited<ReturnType<typeof startTestApp>>;
  readonly path = recordBothPlans();
  study: ProjectStudy = { runs: [{ id: 1 }, { id: 2 }, { id: 3 }] };
  /** Whether it was told to overrule its runs. Otherwise it must amount to references alone. */
  overrules = false;
  runs: Run[] = [];

  constructor(readonly pick: <Item>(items: readonly Item[]) => Item) {}

  get engine() {
    return this.app.engine;
  }

  get ticked() {
    return this.runs.filter((run) => this.study.runs.some(({ id }) => id === run.id));
  }

  async relabel(changes: ({ id: number } & Partial<Run>)[]) {
    const before = this.runs.map(({ id, name, conditions, notes, axes = null }) => ({
      id,
      name,
      conditions,
      notes,
      axes,
    }));
    await this.engine.call("runs.update", { changes });
    return () => this.engine.call("runs.update", { changes: before });
  }

  async rescale(changes: ReturnType<typeof takingScalesOf>[]) {
    const known = this.runs;
    const changed = await this.engine.call("runs.correctScales", { changes });
    for (const part of await this.engine.call("runs.list", undefined)) {
      const parent = changed.find(({ id }) => id === part.parent);
      if (parent && !changes.some(({ id }) => id === part.id))
        expect(part.scaling.matrix).toEqual(parent.scaling.matrix);
    }
    const before = known
      .filter((run) => changed.some(({ id }) => id === run.id))
      .map(({ id, correction }) => ({ id, scales: correction?.scales ?? [], crosstalk: correction?.crosstalk }));
    return () => this.engine.call("runs.correctScales", { changes: before });
  }

  /** What takes back the runs that have come since the last step. */
  async removingNew() {
    const listed = await this.engine.call("runs.list", undefined);
    const ids = listed.map(({ id }) => id).filter((id) => !this.runs.some((run) => run.id === id));
    return () => this.engine.call("runs.delete", { ids });
  }
}

/** Each step returns its reverse, if it changed the stored runs. */
const STEPS: Record<string, (walk: Walk) => Promise<unknown>> = {
  async otherPlan(walk) {
    walk.study = {
      runs: walk
        .pick([
          [1, 2, 3],
          [4, 5, 6],
        ])
        .map((id) => ({ id })),
    };
    walk.overrules = false;
  },
  async import(walk) {
    const [plan, path] = [walk.ticked[0].conditions.tool!.diameter === 12 ? 1 : 0, join(scratchFolder(), "cut.csv")];
    const [x, y, z] = forcesOf(plan, 0.1);
    writeFileSync(path, Array.from(x, (_, i) => [x[i], y[i], z[i]].map((force) => force.toFixed(2)).join()).join("\n"));
    const { conditions, axes } = walk.ticked[0];
    const tableFeed = 0.1 * CUT.rpm * PLANS[plan].tool.flutes;
    const known = { conditions: { ...conditions, cut: CUT, entered: { tableFeed } }, axes, simulated: true };
    const [{ id }] = await walk.engine.call("import.file", { path, options: { rate: RATE }, ...known });
    walk.study = { ...walk.study, runs: [...walk.study.runs.slice(-3), { id, role: walk.pick([undefined, "check"]) }] };
    return walk.removingNew();
  },
  flutes(walk) {
    const flutes = walk.pick([2, 3, 4]);
    return walk.relabel(walk.ticked.map((run) => withFlutes(run, flutes)));
  },
  axes(walk) {
    const axes = walk.pick(["x,y,z", "-y,x,z"]);
    return walk.relabel(walk.ticked.map(({ id }) => ({ id, axes })));
  },
  feed(walk) {
    const { id, conditions } = walk.pick(walk.ticked);
    return walk.relabel([
      { id, conditions: { ...conditions, cut: { ...conditions.cut, feed: walk.pick([0.05, 0.11]) } } },
    ]);
  },
  async notes(walk) {
    const undo = await walk.relabel(walk.ticked.map(({ id }) => ({ id, notes: "Coolant off" })));
    const zeroed = (runs: Run[]) => runs.map((run) => run.zeroed);
    expect(zeroed(await walk.engine.call("runs.list", undefined))).toEqual(zeroed(walk.runs));
    return undo;
  },
  async split(walk) {
    const parent = walk.pick(walk.ticked);
    const air: [number, number][] = parent.parent ? [] : [[0.05, 0.3]];
    const window: [number, number] = parent.parent ? [0, 0.65] : [0.85, 1.55];
    const parts = [{ name: "Part", window, air, feed: parent.conditions.cut?.feed }];
    if (parent.provenance && parent.zeroed) return;
    const [part] = await walk.engine.call("review.split", { id: parent.id, parts });
    const runs = walk.study.runs.map((entry) => (entry.id === parent.id ? { ...entry, id: part.id } : entry));
    walk.study = { ...walk.study, runs };
    return walk.removingNew();
  },
  scale(walk) {
    const { id, parent } = walk.pick(walk.ticked);
    const scales = walk.pick([[], [0, 1, 2], [1]]).map((input) => ({ input, was: 200, is: 250 }));
    return walk.rescale([{ id: walk.pick([id, parent ?? id]), scales }]);
  },
  weights(walk) {
    const rig = walk.pick(RIGS);
    const inputs = rig.inputs.map((input) => ({ ...input, scale: 190 }));
    const weighed = { ...rig, inputs, crosstalk: rig.crosstalk.with(0, [1, 0.02, 0]) };
    return walk.rescale(
      walk.runs.filter((run) => run.rig?.name === rig.name).map((run) => takingScalesOf(run, weighed)),
    );
  },
  async override(walk) {
    const tool = { ...walk.ticked[0].conditions.tool!, flutes: 4 };
    const runs = walk.study.runs.with(0, { ...walk.study.runs[0], feed: 0.06 });
    const changes = [
      { cut: { depth: 2 } },
      { cut: { width: 4, direction: "up" } },
      { axes: "y,x,z" },
      { tool },
      { runs },
    ];
    walk.study = { ...walk.study, ...(walk.pick(changes) as object) };
    walk.overrules = true;
  },
  async storeOverrides(walk) {
    const { coefficients } = await fitted(walk.engine, walk.study);
    const { study, changes } = handedOver(walk.study, walk.runs, () => true);
    const undo = await walk.relabel(changes);
    expect(overridesOf(study, await walk.engine.call("runs.list", undefined))).toEqual([]);
    if (coefficients) expect((await fitted(walk.engine, study)).coefficients).toEqual(coefficients);
    [walk.study, walk.overrules] = [study, false];
    return undo;
  },
  async restart(walk) {
    await walk.engine.call("study.keep", { study: walk.study });
    await walk.app.close();
    walk.app = await startTestApp(walk.path);
    walk.study = (await walk.engine.call("study.working", undefined))!;
  },
  /** Goes on with the study that its own zip gives. */
  async reopen(walk) {
    const { coefficients } = await fitted(walk.engine, walk.study);
    if (!coefficients) return;
    const { paths } = await unzipped(walk.engine, walk.study);
    walk.study = await walk.engine.call("study.open", { paths });
    expect((await fitted(walk.engine, walk.study)).coefficients).toEqual(coefficients);
    return walk.removingNew();
  },
  async zip(walk) {
    const whole = await fitted(walk.engine, walk.study, false);
    if (whole.refused) return;
    const { paths, file } = await unzipped(walk.engine, walk.study);
    expect(await fittedAfresh(walk.path, readStudyFile(file), false), "from the command line").toEqual(whole);
    const other = await startTestApp();
    const study = await other.engine.call("study.open", { paths });
    expect(await fitted(other.engine, study, false), "in a new project").toEqual(whole);

    // The same correction has the same effect in both projects.
    const there = await other.engine.call("runs.list", undefined);
    const correct = (engine: Engine, runs: Run[]) =>
      engine.call("runs.update", { changes: runs.map((run) => withFlutes(run, 5)) });
    if (!walk.overrules) {
      const undo = await walk.relabel([]);
      await Promise.all([correct(other.engine, there), correct(walk.engine, walk.ticked)]);
      expect(await fitted(other.engine, study), "with other flutes").toEqual(await fitted(walk.engine, walk.study));
      await undo();
    }
    const changes = there.map(({ id }) => ({ id, scales: [{ input: 1, was: 1, is: 2 }] }));
    await other.engine.call("runs.correctScales", { changes });
    const again = await fitted(other.engine, await other.engine.call("study.open", { paths }));
    expect(again.coefficients, "opened again").toEqual(whole.coefficients);
    await other.close();
  },
};

it.each(Array.from({ length: WALKS }, (_, seed) => seed))(
  "walk %i leaves no stale result, and can be undone",
  async (seed) => {
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1000 });
    const walk = new Walk((items) => items[numbers.pop()! % items.length]);
    walk.app = await startTestApp(walk.path);
    const names = Object.keys(STEPS);
    const [order] = fc.sample(fc.shuffledSubarray([...names, ...names], { minLength: 2 * names.length }), {
      seed,
      numRuns: 1,
    });
    walk.runs = await walk.engine.call("runs.list", undefined);
    let result = await fitted(walk.engine, walk.study);
    let fits = 0;
    for (const [i, name] of order.entries()) {
      const trail = order.slice(0, i + 1).join(" ");
      const { study, overrules, runs } = walk;
      const undo = await STEPS[name](walk);

      const copy = join(scratchFolder(), "copy.millforce");
      const reader = new ProjectReader(walk.path);
      reader.copyTo(copy);
      reader.close();
      const references = { runs: walk.study.runs.map(({ id, role }) => ({ id, role })) };
      const latest = await fitted(walk.engine, walk.study);
      expect(latest, trail).toEqual(await fittedAfresh(copy, walk.overrules ? walk.study : references));
      if (!latest.refused) fits++;

      if (typeof undo === "function" && walk.pick([true, false, false])) {
        await undo();
        Object.assign(walk, { study, overrules });
        expect(await walk.engine.call("runs.list", undefined), `${trail} undo`).toEqual(runs);
        expect(await fitted(walk.engine, study), `${trail} undo`).toEqual(result);
      } else result = latest;
      walk.runs = await walk.engine.call("runs.list", undefined);
    }
    expect(fits).toBeGreaterThan(order.length / 2);
  },
  600_000,
);
