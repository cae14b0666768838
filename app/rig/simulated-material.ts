// What the simulated rig cuts like in a design and in a tool's life. In any other cut its coefficients are constant.
import { levelOf, numberOf, PASS } from "../../calibration/model/factors.js";
import type { Coefficients } from "../../calibration/model/index.js";
import { significant } from "../../calibration/numbers.js";
import { SIMULATED } from "../../native-bridge/simulator/truth.js";
import type { PlannedCut } from "./planned-cuts.js";
import type { TestPlan } from "./test-plan.js";

const SIMULATED_EFFECTS = {
  /** The cutting coefficients go with the cutting speed to this power. */
  speedExponent: -0.15,
  /** And by this much for each further value of the design's first factor. The others do nothing. */
  perLevel: 0.92,
  /** The edge coefficients rise by this share for each mm of VB. */
  perWear: 6,
};

/** VB in mm: the edge runs in, wears steadily, and breaks down just past the plan's limit. */
export function simulatedWear({ life }: TestPlan, pass: number): number {
  const age = life ? pass / life.passes : 0;
  return significant((life?.limit ?? 0) * (0.3 * Math.sqrt(age) + 0.45 * age + 0.35 * age ** 5), 3);
}

export function simulatedCoefficients(plan: TestPlan | undefined, step: PlannedCut): Coefficients {
  const { Ktc, Krc, Kac, Kte, Kre, Kae } = SIMULATED.coefficients;
  const { speedExponent, perLevel, perWear } = SIMULATED_EFFECTS;
  let cutting = 1;
  if (plan?.design) {
    const speed = (step.cut.rpm * plan.tool.diameter) / (SIMULATED.cut.rpm * SIMULATED.tool.diameter);
    const first = plan.design.factors.at(0);
    const level = first?.levels.findIndex((each) => each === levelOf(step, first.name)) ?? 0;
    cutting = speed ** speedExponent * perLevel ** Math.max(0, level);
  }
  const edge = 1 + perWear * (plan ? simulatedWear(plan, numberOf(step, PASS) ?? 0) : 0);
  return {
    Ktc: Ktc * cutting,
    Krc: Krc * cutting,
    Kac: Kac * cutting,
    Kte: Kte * edge,
    Kre: Kre * edge,
    Kae: Kae * edge,
  };
}
