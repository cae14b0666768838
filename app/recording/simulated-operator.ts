import { setTimeout as delay } from "node:timers/promises";
import { cutSchema } from "../../calibration/model/tool-and-cut.js";
import type { SimulatedRig } from "../../native-bridge/simulator/simulated-rig.js";
import { SIMULATED } from "../../native-bridge/simulator/truth.js";
import type { NextRun } from "../contract/live.js";
import type { Capture } from "./capture.js";

/** Makes the cut that a run is meant to hold, or one of the rig's own where that is not known. */
export function simulateCut(simulator: SimulatedRig, { conditions }: NextRun): Promise<void> {
  const cut = cutSchema.safeParse(conditions.cut).data;
  if (cut && conditions.tool) return simulator.cut(conditions.tool, cut);
  return simulator.cut(SIMULATED.tool, { ...SIMULATED.cut, feed: SIMULATED.feeds[2] });
}

/** Does what an operator does while the trigger is armed: makes each open cut of the plan in turn. */
export async function simulatePlan(
  simulator: SimulatedRig,
  capture: Capture,
  next: () => NextRun,
  stopped: AbortSignal,
): Promise<void> {
  const ready = async (): Promise<boolean> => {
    while (!stopped.aborted && capture.triggerPhase && (capture.triggerPhase !== "waiting" || capture.writing))
      await delay(20);
    return !stopped.aborted && capture.triggerPhase !== undefined;
  };
  while ((await ready()) && next().step !== undefined) {
    const before = capture.runsBegun;
    await simulateCut(simulator, next());
    if ((await ready()) && capture.runsBegun === before) {
      throw new Error("The simulated cut did not set off the trigger. Lower its level, or its shortest cut.");
    }
  }
}
