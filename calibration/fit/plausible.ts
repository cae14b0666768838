// What coefficients are like in any material. A turned dynamometer gives exactly the forces of other coefficients, so
// this is all that can speak against them. It is a prior: it ranks explanations, and proves nothing by itself.
import type { Tool } from "../model/tool-and-cut.js";
import { sum } from "../numbers.js";
import { dot } from "./least-squares.js";
import type { Setup } from "./observation.js";

/** How far past a limit is one standard deviation, as a share of the coefficients' size. */
const SOFTNESS = 0.025;
/** However far past the limits they are, that costs no more than this. */
const MOST = 60;

/** A right-hand helix pulls a square-ended tool into the work. */
const pullOf = ({ helix = 0 }: Tool, { axialSign }: Setup["conventions"]): number =>
  (helix < 0 ? -1 : 1) * (axialSign === "textbook" ? -1 : 1);

/** Each is a sum of Ktc, Krc and Kac that is not negative, and what it means if it is. */
function limitsOf({ tool, conventions }: Setup): [factors: number[], fault: string][] {
  const pull = tool.shape === "flat" && Math.abs(tool.helix ?? 0) >= 10 ? pullOf(tool, conventions) : 0;
  return [
    [[1, 0, 0], "the tangential force drives the cutter instead of resisting it"],
    [[0.05, 1, 0], "the radial force pulls the cutter into the material"],
    [[2, -1, 0], "the radial force is over twice the tangential one"],
    [[1.2, 0, -1], "the axial force is greater than the tangential one"],
    [[1.2, 0, 1], "the axial force is greater than the tangential one"],
    [[0.02, 0, pull], "the axial force opposes the helix"],
  ];
}

export interface Plausibility {
  /** −2 ln of the prior. */
  cost: number;
  /** What is plainly odd about them, if anything. */
  fault?: string;
}

/**
 * `chip` is a usual thickness in mm. With the edge forces folded in at that chip, even one run fixes the three
 * directions well. `varianceOf` gives the doubt in a sum of the coefficients, which is infinite if it is not known.
 */
export function plausibilityOf(
  coefficients: number[],
  setup: Setup,
  chip: number,
  varianceOf: (gradient: number[]) => number = () => 0,
): Plausibility {
  const [cutting, folded] = [0, 1 / chip].map((perChip) => (factors: number[]) => [
    ...factors,
    ...factors.map((factor) => factor * perChip),
  ]);
  const directions = (of: typeof folded): number[] =>
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map((unit) => dot(of(unit), coefficients));
  const costs = limitsOf(setup).map(([factors, fault]) => {
    const past = [cutting, folded].map((of) => {
      const value = dot(of(factors), coefficients);
      const softness = SOFTNESS * Math.hypot(...factors) * Math.hypot(...directions(of));
      return value < 0 ? value ** 2 / (softness ** 2 + varianceOf(of(factors))) : 0;
    });
    return { fault, cost: Math.max(...past) };
  });
  // Within the limits, usual ratios win a close call.
  const [tangential, radial, axial] = directions(folded);
  const odd =
    Math.hypot(radial - 0.45 * tangential, axial - 0.15 * pullOf(setup.tool, setup.conventions) * tangential) /
    Math.hypot(tangential, radial, axial);
  return {
    cost: Math.min(MOST, sum(costs.map(({ cost }) => cost))) + 3 * odd ** 2 || 0,
    fault: costs.find(({ cost }) => cost > 9)?.fault,
  };
}
