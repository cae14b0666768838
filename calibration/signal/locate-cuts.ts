import { markAir } from "./air.js";
import { lineThrough, meansOf, measureLevels, rippleOf, samplesOf, trimToTrend, type Levels } from "./levels.js";
import { spansWhere, type MeasuredForces, type Span } from "./measured-forces.js";
import { findPlateaus } from "./plateaus.js";
import { quantile, valueAt } from "./statistics.js";

/** From the tool's entry to its exit, in samples. */
export interface Engagement {
  extent: Span;
  /** One steady stretch, or several where the feed was stepped. */
  steady: Span[];
  /** The nearest air before and after, where there is any. */
  air: Span[];
}

/** Fewer loaded levels than this are a knock, not a cut. */
const SHORTEST_CUT = 3;

/** Whole revolutions, long enough to average noise and few enough to keep the search quick. */
function blockLength({ rate, length }: MeasuredForces, revolution: number): number {
  const least = Math.max(0.01 * rate, 24, Math.min(length / 250, 0.05 * rate), length / 20_000);
  return Math.round(revolution * Math.max(1, Math.round(least / revolution)));
}

/**
 * Every engagement in a recording, given the rough length of a revolution in samples. A recording with no air in it
 * comes back as one engagement, whether or not anything was cut.
 */
export function locateCuts(forces: MeasuredForces, revolution: number): Engagement[] {
  const levels = measureLevels(forces, blockLength(forces, revolution));
  const { states } = levels;
  const everything: Span = [0, forces.length];
  const air = states.length < 6 ? [] : markAir(forces, levels);
  const loaded = spansWhere(air.length, (i) => !air[i]).filter(([from, to]) => to - from >= SHORTEST_CUT);
  if (loaded.length === 0) return [{ extent: everything, steady: [everything], air: [] }];

  return loaded.map((span, i) => {
    const sides: Span[] = [
      [loaded[i - 1]?.[1] ?? 0, span[0]],
      [span[1], loaded[i + 1]?.[0] ?? states.length],
    ];
    const near = sides.filter(([from, to]) => to - from >= 2).map((side) => nearTo(side, span, levels, forces.rate));
    const outermost = near.map(([from, to]) => (to <= span[0] ? from : to - 1));
    const restAt = near.length > 0 ? lineThrough(states, outermost[0], outermost[near.length - 1]) : () => [];
    const zeroed = states.slice(...span).map((state, k) => {
      const rest = restAt(span[0] + k);
      return state.map((value, part) => (part < forces.axes.length ? value - (rest[part] ?? 0) : value));
    });
    const loads = zeroed.map((state, k) =>
      Math.hypot(...meansOf(state), rippleOf(state) - (restAt(span[0] + k).at(-1) ?? 0)),
    );
    const load = quantile(loads, 0.75);
    const beside = near.map(([from, to]): Span => {
      if (to <= span[0]) return [from, Math.max(from + 2, to - rampFoot(loads, load))];
      return [Math.min(to - 2, from + rampFoot(loads.toReversed(), load)), to];
    });
    return {
      extent: samplesOf(levels, span, forces.length),
      steady: findPlateaus(zeroed, [span[0] === 0, span[1] === states.length]).map(([from, to]) =>
        samplesOf(levels, [span[0] + from, span[0] + to], forces.length),
      ),
      air: beside.map((side) => samplesOf(levels, trimToTrend(states, side, 0.001 * load), forces.length)),
    };
  });
}

/** How many levels before the first of `loads` the tool may already have touched, had the force risen evenly. */
function rampFoot(loads: number[], load: number): number {
  const low = loads.findIndex((each) => each >= 0.1 * load);
  const high = loads.findIndex((each) => each >= loads[low] + 0.2 * load);
  const rise = loads[high] - loads[low];
  const risen = (share: number): number => (valueAt(loads, low + share * (high - low)) - loads[low]) / rise;
  // Between two steps of the feed, the force does not rise evenly at all.
  if (!(risen(0.8) - risen(0.2) > 0.3)) return 0;
  return Math.max(0, Math.ceil((1.2 * (high - low) * loads[low]) / rise) - low);
}

/** Drift is straight only for a while, so air far from the cut is left out. */
function nearTo([from, to]: Span, cut: Span, { block }: Levels, rate: number): Span {
  const reach = Math.max(cut[1] - cut[0], Math.ceil((3 * rate) / block));
  return [Math.max(from, cut[0] - reach), Math.min(to, cut[1] + reach)];
}
