import { perAxis } from "../model/axes.js";
import type { ForceLaw } from "../model/force-law.js";
import { predictMean } from "../model/forces.js";
import type { PerAxis } from "../signal/force-signal.js";
import { shownRevolution } from "./comparison.js";
import { addSpreads, halfWidth, intervalAround, type Estimate, type Spread } from "./estimate.js";
import { combine, dot, sum } from "./least-squares.js";
import { unitLaws, unitResponses, type Observation, type Setup } from "./observation.js";
import type { FeedLines, Interval, RunComparison } from "./result.js";
import type { KnownRinging } from "./ringing.js";

/** A finished fit. The setup's tool has any flute radii that were found. */
export interface FittedModel {
  setup: Setup;
  ringing: KnownRinging;
  estimate: Estimate;
}

function band(values: number[], spreads: (Spread | null)[]): { low?: number[]; high?: number[] } {
  if (!spreads.every((spread) => spread !== null)) return {};
  const halves = spreads.map(halfWidth);
  return { low: values.map((value, i) => value - halves[i]), high: values.map((value, i) => value + halves[i]) };
}

/** Mean force against feed, for each set of runs that differ in feed alone. */
export function feedLines(runs: Observation[], { setup, estimate }: FittedModel, kienzle?: ForceLaw): FeedLines[] {
  const sets = new Map<string, Observation[]>();
  for (const run of runs) {
    const { depth, width, direction, tipOverhang = 0 } = run.cut;
    const key = [depth, width, width && direction, tipOverhang].join();
    sets.set(key, [...(sets.get(key) ?? []), run]);
  }
  return [...sets.values()].map((set) => {
    const { feed: _feed, rpm: _rpm, ...shared } = set[0].cut;
    const most = Math.max(...set.map(({ cut }) => cut.feed));
    const feeds = Array.from({ length: 23 }, (_, i) => (most * i) / 20);
    // The line's end at zero is the limit of a vanishing chip, which is the edge force.
    const cuts = feeds.map((feed) => ({ ...set[0].cut, feed: feed || 1e-9 * most }));
    const gradients = cuts.map((cut) => unitResponses(setup, cut).meanGradient);
    const powerLaw = kienzle && cuts.map((cut) => predictMean(setup.tool, cut, kienzle).force);
    const axes = perAxis((axis) => {
      const along = gradients.map((gradient) => gradient[axis]);
      if (set.every(({ mean }) => mean[axis] === null) || !along.every(estimate.determines)) return null;
      const force = along.map((gradient) => dot(gradient, estimate.parameters));
      const curve = powerLaw ? { kienzle: powerLaw.map((forces) => forces[axis]) } : {};
      return { force, ...band(force, along.map(estimate.spread)), ...curve };
    });
    return { cut: shared, runs: set.map(({ index }) => index), feeds, axes };
  });
}

/** Where a new run's mean should fall: the doubt in the coefficients, and the `scatter` of runs about the fit. */
export function meanIntervals(
  run: Observation,
  { predictedMean }: RunComparison,
  estimate: Estimate,
  scatter: PerAxis<Spread | null>,
): PerAxis<Interval | null> {
  return perAxis((axis) => {
    const spread = estimate.spread(run.meanGradient[axis]);
    if (predictedMean[axis] === null || !spread || !scatter[axis]) return null;
    return intervalAround(predictedMean[axis], addSpreads(spread, scatter[axis]));
  });
}

/** The mean square of the predicted resultant force, N². */
function sizeOf({ revolution }: RunComparison): number {
  const axes = revolution?.axes ?? [];
  return sum(axes.map((curves) => (curves ? dot(curves.predicted, curves.predicted) / curves.predicted.length : 0)));
}

/** Per axis, the mean square by which the fitted revolutions miss, as a share of their size. */
export function relativeMisfit(fitted: RunComparison[]): PerAxis<number | null> {
  return perAxis((axis) => {
    const shares = fitted.flatMap((comparison) => {
      const curves = comparison.revolution?.axes[axis];
      if (!curves || sizeOf(comparison) === 0) return [];
      const miss = combine([curves.measured, curves.predicted], [1, -1]);
      return [dot(miss, miss) / miss.length / sizeOf(comparison)];
    });
    return shares.length > 0 ? sum(shares) / shares.length : null;
  });
}

/** The revolution with its prediction bands: the doubt in the coefficients, and the misfit scaled to this cut. */
export function withBands(
  run: Observation,
  comparison: RunComparison,
  { setup, ringing, estimate }: FittedModel,
  misfit: PerAxis<number | null>,
): RunComparison["revolution"] {
  if (!comparison.revolution) return null;
  const { angles, axes } = comparison.revolution;
  const grid = { from: angles[0], angles: angles.length };
  const units = unitLaws(setup).map((law) =>
    shownRevolution(run, { tool: setup.tool, cut: run.cut, law, ringing }, grid),
  );
  const banded = perAxis((axis) => {
    const curves = axes[axis];
    if (!curves || misfit[axis] === null) return curves;
    const miss: Spread = { variance: misfit[axis] * sizeOf(comparison), freedom: Infinity };
    const spreads = angles.map((_, i) => {
      const spread = estimate.spread(units.map((unit) => unit[axis][i]));
      return spread && addSpreads(spread, miss);
    });
    return { ...curves, ...band(curves.predicted, spreads) };
  });
  return { angles, axes: banded };
}
