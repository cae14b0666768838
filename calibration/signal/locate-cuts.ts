import { longest, markAir } from "./air.js";
import { levelAir } from "./level-air.js";
import { meansOf, measureLevels, rippleOf, samplesOf, type Levels } from "./levels.js";
import { longGaps, spansWhere, type MeasuredForces, type Span } from "./measured-forces.js";
import { withoutOffsets } from "./offsets.js";
import { findPlateaus } from "./plateaus.js";
import { distance, quantile, valueAt } from "./statistics.js";
import { zeroAt, zeroPointOf } from "./zero.js";

/** From the tool's entry to its exit, in samples. */
export interface Engagement {
  extent: Span;
  /** One steady stretch, or several where the feed was stepped. */
  steady: Span[];
  /** The nearest level air before and after, where there is any. */
  air: Span[];
}

/** Fewer loaded levels than this are a knock, not a cut. */
const SHORTEST_CUT = 3;
/** Seconds. After a longer gap the cutter may be anywhere: in air, or in the next pass. */
const LONGEST_GAP = 0.25;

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
  const levels = measureLevels(forces, blockLength(forces, revolution), revolution);
  const { states, block } = levels;
  const everything: Span = [0, forces.length];
  const cleared = states.length < 6 ? undefined : withoutOffsets(levels);
  const inAir = cleared ? markAir(forces, cleared) : [];
  const loaded = spansWhere(inAir.length, (i) => !inAir[i]).filter(([from, to]) => to - from >= SHORTEST_CUT);
  if (!cleared || loaded.length === 0) return [{ extent: everything, steady: [everything], air: [] }];

  return loaded.map((span, i) => {
    const sides: Span[] = [
      [loaded[i - 1]?.[1] ?? 0, span[0]],
      [span[1], loaded[i + 1]?.[0] ?? states.length],
    ];
    const near = sides.filter(([from, to]) => to - from >= 2).map((side) => nearTo(side, span, levels, forces.rate));
    const air = near.flatMap((side) => airBeside(forces, cleared, span, side, revolution));
    const zero = air.map((each) => zeroPointOf(forces, each));
    const zeroed = states.slice(...span).map((state, k) => {
      const time = ((span[0] + k + 1) * block) / forces.rate;
      return [...meansOf(state).map((mean, axis) => mean - zeroAt(zero, forces.places[axis], time)), rippleOf(state)];
    });
    return {
      extent: samplesOf(levels, span, forces.length),
      steady: findPlateaus(zeroed, [span[0] === 0, span[1] === states.length]).map(([from, to]) =>
        unbroken(forces, samplesOf(levels, [span[0] + from, span[0] + to], forces.length), block),
      ),
      air,
    };
  });
}

/** The samples to take the zero from on one `side` of a `cut`, both given in levels. */
function airBeside(forces: MeasuredForces, levels: Levels, cut: Span, side: Span, revolution: number): Span[] {
  const beforeCut = side[1] <= cut[0];
  const rest = levels.states[beforeCut ? side[0] : side[1] - 1];
  const loads = levels.states.slice(...cut).map((state) => distance(state, rest));
  const load = quantile(loads, 0.75);
  const whole = samplesOf(levels, side, forces.length);
  const level = levelAir(forces, whole, { beforeCut, load, revolution });
  if (!level) return [];
  const foot = levels.block * rampFoot(beforeCut ? loads : loads.toReversed(), load);
  const least = Math.min(level[1] - level[0], levels.block);
  if (beforeCut) return [[level[0], Math.max(level[0] + least, Math.min(level[1], whole[1] - foot))]];
  return [[Math.min(level[1] - least, Math.max(level[0], whole[0] + foot)), level[1]]];
}

/**
 * The longest part of a steady stretch that no long gap breaks. Levels are held across a gap, so nothing is known of a
 * scrap of under three blocks beyond one, and that goes too.
 */
function unbroken(forces: MeasuredForces, [from, to]: Span, block: number): Span {
  const gaps = longGaps(forces).filter(([start, end]) => start < to && end > from);
  const pieces = [...gaps, [to]].map(([start], i): Span => [gaps[i - 1]?.[1] ?? from, start]);
  const joined: Span[] = [];
  const isWhole = ([start, end]: Span): boolean => end - start >= 3 * block;
  // Where samples are lost all the time, no piece is whole, and the revolutions are sorted out later.
  const [first, last] = [pieces.findIndex(isWhole), pieces.findLastIndex(isWhole)];
  for (const piece of first < 0 ? [] : pieces.slice(first, last + 1)) {
    const previous = joined.at(-1);
    if (previous && piece[0] - previous[1] <= LONGEST_GAP * forces.rate) previous[1] = piece[1];
    else joined.push(piece);
  }
  return joined.length > 0 ? longest(joined) : [from, to];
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
