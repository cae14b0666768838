import { averageRevolutions } from "./average-revolutions.js";
import { measuredForces, type Span } from "./measured-forces.js";
import type { RunAnalysis } from "./run-analysis.js";
import { measureZero } from "./zero.js";

interface Steady {
  rate: number;
  cut: Span;
  air: Span[];
  bounds: Float64Array;
  revolutions: number[];
}

/** The torque over the same revolutions as the forces, and zeroed on the same air. Cutting takes power, so it is positive. */
export function averageTorque(
  samples: Float64Array,
  { rate, cut, air, bounds, revolutions }: Steady,
): RunAnalysis["torque"] {
  if (!samples.some(Number.isFinite)) return undefined;
  const channel = measuredForces({ rate, forces: [samples, null, null] });
  const {
    mean: [mean],
    cycle: [cycle],
  } = averageRevolutions(channel, bounds, revolutions, measureZero(channel, air, cut));
  if (!mean || !cycle) return undefined;
  return { mean: Math.abs(mean), cycle: cycle.map((torque) => Math.sign(mean) * torque) };
}
