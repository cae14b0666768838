import { perAxis, type PerAxis } from "../model/axes.js";
import { COEFFICIENT_NAMES, type CoefficientName } from "../model/force-law.js";
import { sum } from "../numbers.js";
import type { Estimate } from "./estimate.js";
import {
  addEquations,
  determines,
  dot,
  normalEquations,
  quadratic,
  solverOf,
  sumOfProducts,
  type Part,
} from "./least-squares.js";
import type { Observation } from "./observation.js";
import type { Spread } from "./result.js";

/** A run as a regression sees it: three means, and how each depends on the parameters. */
export type MeanRun = Pick<Observation, "mean" | "meanGradient">;

export interface MeanFit extends Estimate {
  /** Measured minus fitted for each run, N; 0 on an axis not measured. */
  residuals: PerAxis<number>[];
  /** The sum of their squares, and its degrees of freedom. */
  cost: number;
  freedom: number;
  /** How a run's mean scatters about the fit. */
  scatter: PerAxis<Spread | null>;
}

export function meanPart({ mean, meanGradient }: MeanRun): Part {
  return {
    residual: Float64Array.from(mean, (force) => force ?? 0),
    columns: meanGradient[0].map((_, j) =>
      Float64Array.from(mean, (force, axis) => (force === null ? 0 : meanGradient[axis][j])),
    ),
  };
}

export function meanResidual({ mean, meanGradient }: MeanRun, parameters: number[]): PerAxis<number> {
  return perAxis((axis) => (mean[axis] === null ? 0 : mean[axis] - dot(meanGradient[axis], parameters)));
}

/**
 * Least squares on the mean forces of all runs at once. Each axis keeps its own scatter and the axes may scatter
 * together, so runs that differ in feed alone get exactly the values and intervals of a straight line per axis.
 */
export function fitMeans(runs: MeanRun[]): MeanFit {
  const { gram, pull } = addEquations(runs.map((run) => normalEquations(meanPart(run))));
  const solver = solverOf(gram);
  const parameters = solver.solve(pull);
  const residuals = runs.map((run) => meanResidual(run, parameters));
  // How far the parameters move for each newton more in one run on one axis.
  const influences = runs.map((run) =>
    perAxis((axis) => (run.mean[axis] === null ? [] : solver.solve(run.meanGradient[axis]))),
  );
  const freedoms = perAxis((axis) =>
    sum(runs.map((run, i) => (run.mean[axis] === null ? 0 : 1 - dot(run.meanGradient[axis], influences[i][axis])))),
  );
  const spare = freedoms.map((freedom) => freedom > 0.5);
  const together = perAxis((a) =>
    perAxis((b) =>
      spare[a] && spare[b] ? sum(residuals.map((r) => r[a] * r[b])) / Math.sqrt(freedoms[a] * freedoms[b]) : 0,
    ),
  );
  const matrix = sumOfProducts(
    parameters.length,
    influences.flatMap((influence) =>
      together.flatMap((row, a) =>
        row.map((weight, b): [number, number[], number[]] => [weight, influence[a], influence[b]]),
      ),
    ),
  );
  const measuredFreedoms = freedoms.filter((_, axis) => runs.some(({ mean }) => mean[axis] !== null));

  const spread = (gradient: ArrayLike<number>): Spread | null => {
    const weights = influences.map((influence) => influence.map((shift) => dot(gradient, shift)));
    const reliance = perAxis((axis) => sum(weights.map((weight) => weight[axis] ** 2)));
    if (reliance.some((share, axis) => !spare[axis] && share > 1e-12 * sum(reliance))) return null;
    const variance = quadratic(matrix, gradient);
    const shares = reliance.map((share, axis) => share * together[axis][axis]);
    return { variance, freedom: sum(shares) > 0 ? dot(shares, freedoms) / sum(shares) : 1 };
  };
  return {
    parameters,
    blindSpots: solver.blindSpots,
    determines: (gradient) => determines(solver.blindSpots, gradient),
    covariance: measuredFreedoms.every((freedom) => freedom > 0.5)
      ? { matrix, freedom: Math.min(...measuredFreedoms) }
      : null,
    spread,
    residuals,
    cost: sum(residuals.map((residual) => dot(residual, residual))),
    freedom: sum(freedoms),
    scatter: perAxis((axis) => (spare[axis] ? { variance: together[axis][axis], freedom: freedoms[axis] } : null)),
  };
}

export const CUTTING_NAMES = COEFFICIENT_NAMES.slice(0, 3);
export const EDGE_NAMES = COEFFICIENT_NAMES.slice(3);

/** The fit with all other coefficients at zero. One run is enough for the cutting ones, or for the edge ones. */
export function fitMeansWithOnly(runs: MeanRun[], names: CoefficientName[]): MeanFit {
  const keep = (value: number, j: number): number => (names.includes(COEFFICIENT_NAMES[j]) ? value : 0);
  return fitMeans(
    runs.map(({ mean, meanGradient }) => ({ mean, meanGradient: perAxis((axis) => meanGradient[axis].map(keep)) })),
  );
}

/** Whether the fit says anything about each of a run's measured axes. */
export function predicts(estimate: Estimate, run: MeanRun): boolean {
  return run.mean.every((force, axis) => force === null || estimate.determines(run.meanGradient[axis]));
}
