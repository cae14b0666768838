import { expect, it } from "vitest";
import type { Run } from "../../../app/contract/project.js";
import { changesFor, describeEffort } from "../../../app/presentation/plan-text.js";
import { type Design, fitOfPlan, plannedCuts } from "../../../app/rig/planned-cuts.js";
import {
  labelsOfAnyStep,
  labelsOfStep,
  movedRuns,
  planSteps,
  SIMULATED_PLAN,
  type TestPlan,
  testPlanSchema,
} from "../../../app/rig/test-plan.js";

const coolant = { name: "coolant", levels: ["dry", "mql"], setUp: true };
const designed = (change: Partial<Design> = {}): TestPlan => ({
  ...SIMULATED_PLAN,
  name: "D",
  feeds: [0.04, 0.07, 0.1, 0.13],
  design: {
    otherSpeeds: [2000, 8000],
    otherDepths: [],
    factors: [coolant],
    repeats: 2,
    mirrored: false,
    seed: 1,
    ...change,
  },
});
const LIFE = { ...SIMULATED_PLAN, name: "L", feeds: [0.08], life: { passes: 6, measureEvery: 4, limit: 0.3 } };
const effort = (plan: TestPlan) => describeEffort(plan, planSteps(plan, [], false));
const runsOf = (plan: TestPlan, ...steps: number[]) =>
  steps.map((step, i) => ({ id: i + 1, simulated: false, ...labelsOfStep(plan, step) }) as Run);

it("a design holds each cut once in each repeat, and changes its set-up as seldom as it can", () => {
  const names = plannedCuts(designed()).map((_, step) => labelsOfStep(designed(), step).name);
  for (const from of [0, 12, 24, 36]) expect(new Set(names.slice(from, from + 12)).size).toBe(12);
  expect(names.slice(24)).toContain("D mql n8000 f0.07");
  expect(effort(designed())).toBe("48 cuts, with 1 change of set-up.");
  expect(effort(designed({ mirrored: true }))).toBe("48 cuts, with 2 changes of set-up.");
  expect(effort(designed({ factors: [{ ...coolant, setUp: false }] }))).toBe("48 cuts, with no change of set-up.");

  const plan = designed({ factors: [coolant, { name: "coating", levels: ["A", "B", "C"], setUp: true }] });
  const steps = planSteps(plan, [], false);
  const changed = steps.slice(1).flatMap((step, i) => changesFor(plan, step, steps[i]).filter(({ setUp }) => setUp));
  expect(changed.map(({ to }) => to)).toEqual(["B", "C", "mql", "B", "A"]);
});

it("neither feed nor speed rises with the order, whatever the seed, and the order outlasts a restart", () => {
  for (let seed = 0; seed < 30; seed++) {
    const cuts = plannedCuts(designed({ seed, factors: [], repeats: 1 }));
    for (const key of ["feed", "rpm"] as const) {
      const mean = cuts.reduce((sum, { cut }) => sum + cut[key], 0) / 12;
      const [across, own] = [(i: number) => i - 5.5, (i: number) => cuts[i].cut[key] - mean].map((of) =>
        cuts.map((_, i) => of(i)),
      );
      const correlation =
        across.reduce((sum, at, i) => sum + at * own[i], 0) / Math.hypot(...across) / Math.hypot(...own);
      expect(Math.abs(correlation)).toBeLessThan(0.35);
    }
  }
  expect(plannedCuts(designed())).toEqual(plannedCuts(JSON.parse(JSON.stringify(designed()))));
  expect(plannedCuts(designed())).not.toEqual(plannedCuts(designed({ seed: 2 })));
});

it("a run does only a step of its own factors, also once the design has grown", () => {
  const runs = runsOf(designed(), 30);
  const found = planSteps(designed({ otherDepths: [1] }), runs, false).filter(({ run }) => run);
  expect(found).toMatchObject([plannedCuts(designed())[30]]);
  expect(labelsOfAnyStep(designed()).conditions).toEqual({ tool: SIMULATED_PLAN.tool, cut: { depth: 3 } });
});

it("a moved pass takes its row's number and keeps its wear, and has no number outside the plan", () => {
  const runs = runsOf(LIFE, 0, 1);
  runs[1].conditions.factors = { ...runs[1].conditions.factors, VB: 0.1 };
  expect(movedRuns(LIFE, runs, runs[1], 3)).toMatchObject([
    { name: "L pass 4", conditions: { factors: { pass: 4, VB: 0.1 } } },
  ]);
  expect(movedRuns(LIFE, runs, runs[1], undefined)[0].conditions.factors).toEqual({ tool: "L", VB: 0.1 });
});

it("each kind of plan is fitted for what its finished cuts differ in", () => {
  const hardness = { name: "HRC", levels: [30, 40, 50], setUp: true };
  const plan = designed({ factors: [coolant, hardness] });
  expect(fitOfPlan(plan, plannedCuts(plan))).toEqual({ groupBy: ["coolant"], varyWith: ["speed", "HRC"] });
  expect(fitOfPlan(plan, plannedCuts(plan).slice(0, 30))).toEqual({ groupBy: ["HRC"], varyWith: ["speed"] });
  expect(fitOfPlan(LIFE, [])).toEqual({ method: "waveform", runout: true, groupBy: ["pass"] });
  expect(fitOfPlan(SIMULATED_PLAN, [])).toBeUndefined();
});

it.each([
  [designed({ repeats: 20, otherDepths: [1] }), "makes 960 cuts"],
  [designed({ factors: [coolant, coolant] }), "is there twice"],
  [{ ...designed({ otherDepths: [30] }), tool: { ...SIMULATED_PLAN.tool, fluteLength: 20 } }, "past the flute length"],
  [{ ...LIFE, feeds: [0.1, 0.2] }, "repeats one cut"],
])("an impossible plan is refused: %#", (plan, message) => {
  expect(testPlanSchema.safeParse(plan).error?.message).toContain(message);
});
