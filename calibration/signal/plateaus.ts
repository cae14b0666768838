import { meansOf, medianState, scatterOf, trendOf, trimToTrend } from "./levels.js";
import type { Span } from "./measured-forces.js";
import { distance } from "./statistics.js";

const MOST_PLATEAUS = 64;

/**
 * The steady stretches among the zeroed states of one engagement, in order; there is always one. Entry and exit never
 * stay level, and so fall away. `open` says whether the recording begins, and whether it ends, within the engagement.
 */
export function findPlateaus(states: number[][], open: [boolean, boolean]): Span[] {
  // A rough cut wanders more than a smooth one, and must not fall apart for it.
  const share = Math.min(0.15, Math.max(0.04, (12 * scatterOf(states)) / Math.hypot(...medianState(states)) || 0));

  const plateaus: Span[] = [];
  const unexplored: Span[] = [[0, states.length]];
  let shortest = 0;
  for (let span; plateaus.length < MOST_PLATEAUS && (span = unexplored.shift());) {
    if (span[1] - span[0] < shortest) continue;
    const core = longestLevelStretch(states, span, share);
    const load = Math.hypot(...medianState(states.slice(...core)));
    // Where the recording begins or ends within the cut, there may be no entry or exit to trim.
    const [strict, lenient] = [0.005, 0.025].map((least) => trimToTrend(states, core, least * load));
    const plateau: Span = [
      (open[0] && lenient[0] === 0 ? lenient : strict)[0],
      (open[1] && lenient[1] === states.length ? lenient : strict)[1],
    ];
    // Ringing makes the ripple wander, so only the means must stay level.
    const [start, end] = plateau.map(trendOf(states, plateau)).map(meansOf);
    if (plateau[1] - plateau[0] < shortest) continue;
    if (distance(start, end) < 0.6 * share * load || plateaus.length === 0) plateaus.push(plateau);
    shortest ||= Math.max(8, 0.15 * (plateau[1] - plateau[0]));
    unexplored.push([span[0], core[0]], [core[1], span[1]]);
  }
  return joinEqual(
    plateaus.sort((a, b) => a[0] - b[0]),
    states,
    share,
  );
}

/** Neighbours at the same level, with less between them than either is long, are one cut that had a disturbance. */
function joinEqual(plateaus: Span[], states: number[][], share: number): Span[] {
  const joined = [plateaus[0]];
  for (const next of plateaus.slice(1)) {
    const last = joined[joined.length - 1];
    const [before, after, across] = [last, next, [last[1] - 1, next[0] + 1]].map((span) =>
      medianState(states.slice(...span)),
    );
    const tolerance = share * Math.hypot(...before);
    const close = next[0] - last[1] < Math.min(last[1] - last[0], next[1] - next[0]);
    if (close && distance(before, after) < tolerance && distance(before, across) < 2 * tolerance) last[1] = next[1];
    else joined.push(next);
  }
  return joined;
}

function longestLevelStretch(states: number[][], [from, to]: Span, share: number): Span {
  const around = (seed: number, level: number[]): Span => {
    const tolerance = share * Math.hypot(...level);
    const reach = (step: number): number => {
      let last = seed;
      // A brief excursion, such as a hard spot, does not end the stretch if the force comes back.
      for (let i = seed + step; i >= from && i < to && Math.abs(i - last) <= 4; i += step) {
        if (distance(states[i], level) <= tolerance) last = i;
      }
      return last;
    };
    return [reach(-1), reach(1) + 1];
  };
  let best: Span = [from, from];
  for (let seed = from; seed < to; seed += Math.ceil((to - from) / 32)) {
    if (seed < best[1] && best[1] - best[0] > (to - from) / 2) continue;
    const stretch = around(seed, states[seed]);
    if (stretch[1] - stretch[0] > best[1] - best[0]) best = stretch;
  }
  const centred = around((best[0] + best[1] - 1) >> 1, medianState(states.slice(...best)));
  return centred[1] - centred[0] > (best[1] - best[0]) / 2 ? centred : best;
}
