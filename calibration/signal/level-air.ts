import { measureLevels, medianState, rippleOf, samplesOf, trimToTrend } from "./levels.js";
import { longGaps, touchesGap, within, type MeasuredForces, type Span } from "./measured-forces.js";
import { distance, median, quantile } from "./statistics.js";

/** Seconds. Blocks this long shut out hum of 50 Hz and nearly all of 60 Hz, and still find a tenth of a second of air. */
const BLOCK_TIME = 0.02;
/** A step is this many times the tolerance within which air counts as level. */
const STEP = 2.5;

/**
 * The level stretch of `air` that lies nearest to the cut. What the dynamometer carries there, such as a jet of coolant,
 * it carries in the cut too; what lies beyond a step says nothing of the cut's zero. `load` is the cut's size in N.
 */
export function levelAir(
  forces: MeasuredForces,
  air: Span,
  { beforeCut, load, revolution }: { beforeCut: boolean; load: number; revolution: number },
): Span | undefined {
  const block = Math.max(4, Math.round(Math.max(BLOCK_TIME * forces.rate, revolution)));
  const length = air[1] - air[0];
  const levels = measureLevels({ ...forces, axes: within(forces, air), length, gaps: [] }, block, revolution);
  const count = levels.states.length;
  const gaps = longGaps(forces);
  if (count < 6) return touchesGap(gaps, air[0] + 1, air[1] - 1) ? undefined : air;

  const placeOf = (outwards: number): number => (beforeCut ? count - 1 - outwards : outwards);
  const states = levels.states.map((_, i) => levels.states[placeOf(i)]);
  const stillTone = quantile(levels.tones, 0.25);
  const usable = states.map((state, i) => {
    const [tone, start] = [levels.tones[placeOf(i)], air[0] + placeOf(i) * block];
    // The back of the cutter may rub evenly after the exit.
    const rubs = tone > 0.02 * load && tone > 2 * stillTone + 0.5 * rippleOf(state);
    return !rubs && !touchesGap(gaps, start, start + 2 * block);
  });
  const changes = states
    .slice(2)
    .flatMap((state, i) => (usable[i] && usable[i + 2] ? [distance(state, states[i])] : []));
  const tolerance = Math.max(0.003 * load, 4 * median(changes));
  const keepsLevel = (i: number, level: number[]): boolean => usable[i] && distance(states[i], level) <= tolerance;
  const first = states.findIndex((state, i) => [i, i + 1, i + 2].every((next) => keepsLevel(next, state)));
  if (first < 0) return undefined;
  let last = first + 2;
  // The level is followed, since drift moves it slowly. Real air also wanders, so only a clear step ends it.
  for (let i = last + 1; usable[i]; i++) {
    const off = distance(states[i], medianState(states.slice(Math.max(first, i - 7), i)));
    if (off > STEP * tolerance) break;
    if (off <= tolerance) last = i;
  }

  const [low, high] = [placeOf(first), placeOf(last)].sort((a, b) => a - b);
  const [from, to] = samplesOf(levels, trimToTrend(levels.states, [low, high + 1], 0.001 * load), length);
  return [air[0] + from, air[0] + to];
}
