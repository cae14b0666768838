// A fit's coefficients at given values of what they vary with.
import type { Factors } from "../../model/factors.js";
import { COEFFICIENT_NAMES, type CoefficientName } from "../../model/force-law.js";
import { gradientOfCoefficient } from "../../model/law-terms.js";
import { withDoubtBeyond } from "../bands.js";
import { intervalAround } from "../estimate.js";
import { determines, dot, quadratic } from "../least-squares.js";
import type { Group, Interval } from "../result.js";

/** `speed` is the cutting speed in m/min here, and `edge` is κ in degrees. Whatever is not given is at its centre. */
export function coefficientAt(
  fit: Pick<Group, "coefficients" | "intervals" | "model">,
  name: CoefficientName,
  values: Factors,
): { value: number | null; interval: Interval | null } {
  if (!fit.model?.terms) return { value: fit.coefficients[name], interval: fit.intervals[name] };
  const { solution, terms = [], covariance, blindSpots } = withDoubtBeyond(fit.model);
  const gradient = gradientOfCoefficient(COEFFICIENT_NAMES.indexOf(name), terms, values);
  if (!determines(blindSpots, gradient)) return { value: null, interval: null };
  // JSON has turned an infinite freedom into null.
  const spread = covariance && {
    variance: quadratic(covariance.matrix, gradient),
    freedom: covariance.freedom ?? Infinity,
  };
  return { value: dot(gradient, solution), interval: intervalAround(dot(gradient, solution), spread) };
}
