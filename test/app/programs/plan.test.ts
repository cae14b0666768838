import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { partOf } from "../../../app/formats/gcode/part.js";
import { writePlan } from "../../../app/programs/plan-program.js";
import { plannedCuts } from "../../../app/rig/planned-cuts.js";
import { PLAN_KIND, planSteps, type TestPlan } from "../../../app/rig/test-plan.js";
import { linearLaw, predictMean } from "../../../calibration/model/index.js";
import { predictPart } from "../../../calibration/part/predict-part.js";
import { stepsOf } from "../../../calibration/part/steps.js";
import { SIMULATED } from "../../../native-bridge/simulator/truth.js";
import { ProjectWriter } from "../../../native-bridge/store/project-writer.js";
import { commandJson, runCommand } from "../../support/command-here.js";
import { newRun, projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";
import { expectSamePath, rs274 } from "../formats/gcode/rs274.js";
import { RATE, record } from "./recorded-part.js";

const tool = { shape: "flat", diameter: 10, flutes: 3, helix: 30 } as const;
const SLOTS: TestPlan = { name: "Slots (1); 50 %", tool, cut: { rpm: 6000, depth: 2 }, feeds: [0.1, 0.05, 0.15] };
const block = { length: 40, width: 45, height: 9, clearance: 6 };
const design = { otherSpeeds: [4000], otherDepths: [1, 4], repeats: 1, mirrored: false, seed: 1, factors: [] };
const coolant = [{ name: "coolant", levels: ["dry", "flood"], setUp: true }];
const planWith = (cut: object, more: object = {}): TestPlan => ({ ...SLOTS, cut: { ...SLOTS.cut, ...cut }, ...more });

describe("a plan's program", () => {
  it.for<[string, TestPlan, number]>([
    ["slots", SLOTS, 3],
    ["a design of down milling", planWith({ width: 1.5, direction: "down" }, { design }), 18],
    [
      "up milling with a set-up",
      planWith({ width: 3, direction: "up" }, { design: { ...design, otherDepths: [], factors: coolant } }),
      12,
    ],
    ["a ball's stepover", planWith({ stepover: 1, direction: "up" }, { tool: { ...tool, shape: "ball" } }), 3],
    [
      "a face mill",
      planWith(
        { width: 45, offset: 2 },
        { tool: { shape: "tapered", diameter: 63, flutes: 4, leadAngle: 45 }, feeds: [0.02, 0.04] },
      ),
      2,
    ],
    ["a tool's life", planWith({}, { feeds: [0.1], life: { passes: 30, measureEvery: 2, limit: 0.3 } }), 3],
  ])("makes %s, in plain words that rs274 reads alike", ([, plan, count], context) => {
    const program = writePlan(plan, { ...block, length: plan.tool.diameter + 30 });
    expect(program.cuts).toHaveLength(count);
    const lines = program.gcode.trim().split("\n");
    expect(lines[1]).toMatch(/^\(PROVE THIS PROGRAM IN AIR FIRST/);
    const plain = /^(%|\([A-Z0-9 .,/=+-]+\)|((G(0|1|17|21|40|80|90|94)|M(0|3|5|30)|S\d+|[XYZF]-?\d+\.\d*) ?)+)$/;
    expect(lines.filter((line) => !plain.test(line))).toEqual([]);
    const part = partOf(plan, program);
    expectSamePath(part.moves, rs274(context, program.gcode));

    const [steps, law] = [stepsOf(part), linearLaw(SIMULATED.coefficients)];
    const { forces, marked } = predictPart(part, steps, { law });
    expect(marked).toEqual([]);
    for (const { step, line } of program.cuts) {
      const at = steps.move.findIndex((move, i) => part.moves[move].line === line && steps.at[3 * i] > 15);
      const { force } = predictMean(plan.tool, plannedCuts(plan)[step].cut, law);
      expect(Math.hypot(...force.map((each, axis) => each - forces.mean[3 * at + axis]))).toBeLessThan(
        0.03 * Math.hypot(...force),
      );
    }
  });

  it("stops the spindle for each change of a set-up, and goes on with a further block", () => {
    const plan = planWith({}, { design: { ...design, otherSpeeds: [], otherDepths: [], factors: coolant } });
    const { gcode, cuts } = writePlan(plan, { ...block, first: 3 });
    expect(cuts.map(({ step }) => step)).toEqual([2, 3, 4]);
    expect(gcode.match(/M5\n\(STOP - SET COOLANT = \w+\)\nM0\n.*\nS6000 M3/g)).toHaveLength(2);
  });

  it.for<[TestPlan, object, RegExp]>([
    [SLOTS, { height: 2.5 }, /at least 3 mm above its clamps/],
    [SLOTS, { length: 12 }, /at least 14 mm long/],
    [SLOTS, { width: 12 }, /too narrow/],
    [planWith({ lead: 10 }), {}, /upright tool/],
    [planWith({ width: 4, direction: "up" }, { tool: { ...tool, shape: "ball" } }), {}, /would not meet the material/],
  ])("refuses what cannot be cut, case %#", ([plan, change, message]) => {
    expect(() => writePlan(plan, { ...block, ...change })).toThrow(message);
  });
});

function projectOfPlan(override: number) {
  const path = projectWith([newRun("Whole", { rate: RATE }), record(partOf(SLOTS, writePlan(SLOTS, block)), override)]);
  const writer = new ProjectWriter(path);
  writer.saveDocument(PLAN_KIND, SLOTS.name, SLOTS);
  writer.close();
  return ["--project", path, "--length", "40", "--width", "45", "--height", "9"];
}

it("one recording gives every run of the plan, once", async () => {
  const [flags, file] = [projectOfPlan(1), join(scratchFolder(), "plan.nc")];
  await commandJson("plan", "write", SLOTS.name, ...flags, "--output", file);
  expect(readFileSync(file, "utf8")).toBe(writePlan(SLOTS, block).gcode);
  const { runs, warnings } = await commandJson("plan", "split", SLOTS.name, "Whole", ...flags);
  expect(warnings).toEqual([]);
  expect(planSteps(SLOTS, runs, false).map(({ run }) => run)).toEqual(runs);
  expect((await runCommand("plan", "split", SLOTS.name, "Whole", ...flags)).stderr).toMatch(/already/);
});

it("stores the feeds that were made, where the knob was turned", async () => {
  const { runs, warnings } = await commandJson("plan", "split", SLOTS.name, "Whole", ...projectOfPlan(0.8));
  runs.forEach(({ conditions }, i) => expect(conditions.cut.feed / SLOTS.feeds[i]).toBeCloseTo(0.8, 1.7));
  expect(warnings[0].message).toMatch(/did not keep the program's feeds: cut 1 at (79|80)/);
});
