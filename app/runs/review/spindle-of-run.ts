import { evenlyPitched } from "../../../calibration/model/chip.js";
import type { ForceSignal, RunAnalysisOptions } from "../../../calibration/signal/index.js";
import { tachometerSpeed } from "../../../calibration/signal/tachometer.js";
import type { Run } from "../../../native-bridge/store/run.js";
import { frameOfRun } from "../../presentation/run-frame.js";

/** What is known of the spindle and cutter, or nothing if neither the conditions nor a tachometer give the speed. */
export function spindleOfRun(run: Run, signal: ForceSignal): RunAnalysisOptions | undefined {
  const { cut, tool } = run.conditions;
  const rpm = cut?.rpm ?? tachometerSpeed(signal);
  if (rpm === undefined) return undefined;
  // With no cutter named, nothing is expected of the teeth.
  const unequalPitch = !tool || !evenlyPitched(tool);
  return { rpm, flutes: tool?.flutes ?? 2, unequalPitch, rotating: frameOfRun(run) === "rotating" };
}
