import { setTimeout as delay } from "node:timers/promises";
import { numberOf, PASS, WEAR } from "../../calibration/model/factors.js";
import { cutSchema } from "../../calibration/model/tool-and-cut.js";
import type { SimulatedRig } from "../../native-bridge/simulator/simulated-rig.js";
import { SIMULATED } from "../../native-bridge/simulator/truth.js";
import type { Project } from "../../native-bridge/store/project.js";
import type { NextRun } from "../contract/live.js";
import { isWearDue } from "../rig/planned-cuts.js";
import { simulatedCoefficients, simulatedWear } from "../rig/simulated-material.js";
import type { TestPlan } from "../rig/test-plan.js";
import type { Capture } from "./capture.js";

/** Makes the cut that a run is meant to hold, or one of the rig's own where that is not known. */
export function simulateCut(simulator: SimulatedRig, { conditions }: NextRun, plan?: TestPlan): Promise<void> {
  const cut = cutSchema.safeParse(conditions.cut).data;
  const { tool, factors } = conditions;
  if (cut && tool) return simulator.cut(tool, cut, simulatedCoefficients(plan, { cut, factors }));
  return simulator.cut(SIMULATED.tool, { ...SIMULATED.cut, feed: SIMULATED.feeds[2] });
}

async function measureWear({ read, write }: Project, plan: TestPlan, name: string): Promise<void> {
  const run = plan.life && read.sharedRuns().find((each) => each.name === name);
  const pass = run && numberOf(run.conditions, PASS);
  if (!run || !pass || !plan.life || !isWearDue(plan.life, pass)) return;
  const factors = { ...run.conditions.factors, [WEAR]: simulatedWear(plan, pass) };
  await write.relabelRuns([{ id: run.id, conditions: { ...run.conditions, factors } }]);
}

/** Does what an operator does while the trigger is armed: makes each open cut of the plan in turn, and measures the wear. */
export async function simulatePlan(
  simulator: SimulatedRig,
  capture: Capture,
  session: { next(): NextRun; plan(): TestPlan | undefined; project: Project },
  stopped: AbortSignal,
): Promise<void> {
  const ready = async (): Promise<boolean> => {
    while (!stopped.aborted && capture.triggerPhase && (capture.triggerPhase !== "waiting" || capture.writing))
      await delay(20);
    return !stopped.aborted && capture.triggerPhase !== undefined;
  };
  while ((await ready()) && session.next().step !== undefined) {
    const before = capture.runsBegun;
    const [next, plan] = [session.next(), session.plan()];
    await simulateCut(simulator, next, plan);
    if ((await ready()) && capture.runsBegun === before) {
      throw new Error("The simulated cut did not set off the trigger. Lower its level, or its shortest cut.");
    }
    if (plan && !stopped.aborted) await measureWear(session.project, plan, next.name);
  }
}
