import { perAxis, type PerAxis } from "../model/axes.js";
import type { Term } from "../model/law-terms.js";
import { sum } from "../numbers.js";
import { addSpreads, bandAround, intervalAround } from "./estimate.js";
import { combine, determines, dot, quadratic } from "./least-squares.js";
import type { FittedModel, Interval, RunComparison, Spread } from "./result.js";

/** The doubt in the coefficients, carried to a force that depends on them by `gradient`, with `more` on top. */
function predictionSpread({ covariance }: FittedModel, gradient: number[], more: Spread | null): Spread | null {
  return (
    covariance &&
    more &&
    addSpreads({ variance: quadratic(covariance.matrix, gradient), freedom: covariance.freedom }, more)
  );
}

/**
 * Past the end of its range, a function may stop changing, or change twice as fast. So each term gets a twin with no
 * value, which holds only what lies beyond, and whose 95 % interval is about as large as the term itself.
 */
export function withDoubtBeyond(model: FittedModel): FittedModel {
  const { solution, terms = [], covariance } = model;
  if (terms.length === 0 || !covariance) return model;
  const twins = terms.map((term, t): Term => ({
    ...term,
    along: term.along.map((k) => k * solution[6 + t]),
    beyond: true,
  }));
  const none = (list: unknown[]): number[] => list.map(() => 0);
  const matrix = [
    ...covariance.matrix.map((row) => [...row, ...none(twins)]),
    ...twins.map((one) => [
      ...none(solution),
      ...twins.map((other) => (one.variable.name === other.variable.name ? 0.25 : 0)),
    ]),
  ];
  return {
    ...model,
    solution: [...solution, ...none(twins)],
    terms: [...terms, ...twins],
    covariance: { ...covariance, matrix },
  };
}

/** Where a new run's mean should fall: the doubt in the coefficients, and the scatter of runs about the fit. */
export function meanIntervals(model: FittedModel, meanGradient: PerAxis<number[]>): PerAxis<Interval | null> {
  return perAxis((axis) => {
    const gradient = meanGradient[axis];
    if (!determines(model.blindSpots, gradient)) return null;
    return intervalAround(dot(gradient, model.solution), predictionSpread(model, gradient, model.scatter[axis]));
  });
}

/** The mean square of the resultant force, N². */
function sizeOf(forces: (number[] | undefined)[]): number {
  return sum(forces.map((curve) => (curve ? dot(curve, curve) / curve.length : 0)));
}

export function relativeMisfit(fitted: RunComparison[]): FittedModel["misfit"] {
  return perAxis((axis) => {
    const shares = fitted.flatMap(({ revolution }) => {
      const curves = revolution?.axes[axis];
      const size = sizeOf(revolution?.axes.map((other) => other?.predicted) ?? []);
      if (!curves || size === 0) return [];
      const miss = combine([curves.measured, curves.predicted], [1, -1]);
      return [dot(miss, miss) / miss.length / size];
    });
    return shares.length > 0 ? sum(shares) / shares.length : null;
  });
}

export type Band = { low: number[]; high: number[] };

/**
 * Prediction bands about a revolution: the doubt in the coefficients, and the misfit scaled to this cut. `units` are
 * the revolutions that one unit of each coefficient gives.
 */
export function revolutionBands(
  model: FittedModel,
  predicted: PerAxis<number[] | undefined>,
  units: PerAxis<Float64Array>[],
): PerAxis<Band | null> {
  const size = sizeOf(predicted);
  // Typed means tell nothing of the shape. Their bands hold the scatter of the means instead.
  return perAxis((axis) => {
    const misfit = model.misfit[axis];
    const miss = misfit === null ? model.scatter[axis] : { variance: misfit * size, freedom: Infinity };
    const gradient = units.map(() => NaN);
    const spreads = predicted[axis]?.map((_, i) => {
      for (let j = 0; j < units.length; j++) gradient[j] = units[j][axis][i];
      return predictionSpread(model, gradient, miss);
    });
    return predicted[axis] && spreads ? bandAround(predicted[axis], spreads) : null;
  });
}
