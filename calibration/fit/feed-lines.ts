import { perAxis } from "../model/axes.js";
import type { Factors } from "../model/factors.js";
import { EDGE, SPEED, variablesOf } from "../model/law-terms.js";
import type { ForceLaw } from "../model/force-law.js";
import { predictMean } from "../model/forces.js";
import { bandAround, type Estimate } from "./estimate.js";
import { dot } from "./least-squares.js";
import { meanGradientOf, type Observation, type Setup } from "./observation.js";
import type { FeedLines } from "./result.js";

/** Mean force against feed, for each set of runs that differ in feed alone. */
export function feedLines(
  runs: Observation[],
  setup: Setup,
  estimate: Estimate,
  laws: Record<string, { law: ForceLaw } | null>,
): FeedLines[] {
  const names = variablesOf(setup.terms).flatMap(({ name }) => (name === EDGE ? [] : name));
  const valuesOf = ({ cut, factors }: Observation): Factors =>
    Object.fromEntries(names.map((name) => [name, name === SPEED ? cut.rpm : (factors?.[name] ?? "")]));
  const sets = new Map<string, Observation[]>();
  for (const run of runs) {
    const { depth, width, stepover, direction, offset, tipOverhang = 0, lead = 0, tilt = 0 } = run.cut;
    const side = offset ?? ((width ?? stepover) && direction);
    const key = JSON.stringify([depth, width, stepover, side, tipOverhang, lead, tilt, valuesOf(run)]);
    sets.set(key, [...(sets.get(key) ?? []), run]);
  }
  return [...sets.values()].map((set) => {
    const { feed: _feed, rpm: _rpm, ...shared } = set[0].cut;
    const most = Math.max(...set.map(({ cut }) => cut.feed));
    const feeds = Array.from({ length: 23 }, (_, i) => (most * i) / 20);
    // The line's end at zero is the limit of a vanishing chip, which is the edge force.
    const cuts = feeds.map((feed) => ({ ...set[0].cut, feed: feed || 1e-9 * most }));
    const gradients = cuts.map((cut) => meanGradientOf(setup, cut, set[0].factors));
    const curves = Object.entries(laws).flatMap(([key, fit]) =>
      fit ? [{ key, means: cuts.map((cut) => predictMean(setup.tool, cut, fit.law).force) }] : [],
    );
    const axes = perAxis((axis) => {
      const along = gradients.map((gradient) => gradient[axis]);
      if (set.every(({ mean }) => mean[axis] === null) || !along.every(estimate.determines)) return null;
      const force = along.map((gradient) => dot(gradient, estimate.parameters));
      const curve = Object.fromEntries(curves.map(({ key, means }) => [key, means.map((mean) => mean[axis])]));
      return { force, ...bandAround(force, along.map(estimate.spread)), ...curve };
    });
    return {
      cut: shared,
      ...(names.length > 0 && { factors: valuesOf(set[0]) }),
      runs: set.map(({ index }) => index),
      feeds,
      axes,
    };
  });
}
