import { meansOf, medianState, type Levels } from "./levels.js";
import { indexOfLargest, median, quantile } from "./statistics.js";

/** Below this share of the cut's tone, no tooth is at work. */
const QUIET = 0.1;
/** The cut's tone is one that this many levels reach, which a knock does not. */
const LASTING = 8;

/**
 * A cutting force builds up while the teeth ripple. Coolant, a hand, a rapid move and an amplifier's reset all shift the
 * force without them. Gives the levels with those shifts taken out, and with the tone in place of the ripple. Where no
 * stretch ripples clearly more than another, nothing tells a shift from a cut, and the levels stay as they are.
 */
export function withoutOffsets(levels: Levels): Levels {
  const { states, tones, noises, block } = levels;
  const cutting = tones.toSorted((a, b) => b - a)[LASTING - 1];
  const low = tones.filter((tone) => tone < cutting / 3);
  // The tone is found from so few samples that noise alone gives some.
  const ofNoise = (2 * median(noises.filter((_, i) => tones[i] < cutting / 3))) / block ** 0.25;
  if (!(cutting > 2.5 * ofNoise)) return levels;
  const limit = Math.max(QUIET * cutting, ofNoise, Math.min(cutting / 3, 2 * quantile(low, 0.25)));
  const quiet = tones.map((tone) => tone < limit);

  const steps = states.map((state, i) =>
    quiet[i] && quiet[i - 1] ? meansOf(state).map((mean, axis) => mean - states[i - 1][axis]) : undefined,
  );
  const seen = steps.filter((step) => step !== undefined);
  if (seen.length === 0) return levels;
  // Drift goes on through the cut.
  const drift = medianState(seen);
  let shift = drift.map(() => 0);
  const shifts = steps.map((step = drift) => (shift = shift.map((sum, axis) => sum + step[axis])));
  const datum =
    shifts[indexOfLargest(states.map((state, i) => (quiet[i] ? -Math.hypot(...meansOf(state)) : -Infinity)))];
  const shifted = states.map((state, i) => [
    ...meansOf(state).map((mean, axis) => mean - shifts[i][axis] + datum[axis]),
    Math.max(tones[i], limit / 2, ofNoise),
  ]);
  return { ...levels, states: shifted };
}
