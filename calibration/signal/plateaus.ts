import { medianState, trendOf, trimToTrend } from "./levels.js";
import type { Span } from "./measured-forces.js";
import { distance, median } from "./statistics.js";

const MOST_PLATEAUS = 64;

/**
 * The steady stretches of one engagement, in order; there is always one. `rest` is the state in air, from which loads
 * are measured. Entry and exit never stay level, and so fall away.
 */
export function findPlateaus(states: number[][], engagement: Span, rest: number[]): Span[] {
  const loads = states.slice(...engagement).map((state) => distance(state, rest));
  const changes = loads
    .slice(4)
    .map((load, i) => distance(states[engagement[0] + i], states[engagement[0] + i + 4]) / load);
  // A rough cut wanders more than a smooth one, and must not fall apart for it.
  const share = Math.min(0.15, Math.max(0.04, 8 * (median(changes) || 0)));

  const plateaus: Span[] = [];
  const unexplored = [engagement];
  let shortest = 0;
  for (let span; plateaus.length < MOST_PLATEAUS && (span = unexplored.shift());) {
    if (span[1] - span[0] < shortest) continue;
    const core = longestLevelStretch(states, span, rest, share);
    const load = distance(medianState(states.slice(...core)), rest);
    // Where the recording begins or ends within the cut, there may be no entry or exit to trim.
    const [strict, lenient] = [0.005, 0.025].map((least) => trimToTrend(states, core, least * load));
    const plateau: Span = [
      (lenient[0] === 0 ? lenient : strict)[0],
      (lenient[1] === states.length ? lenient : strict)[1],
    ];
    const trend = trendOf(states, plateau);
    const level = distance(trend(plateau[0]), trend(plateau[1])) < 0.6 * share * load;
    if (plateau[1] - plateau[0] < shortest) continue;
    if (level || plateaus.length === 0) plateaus.push(plateau);
    shortest ||= Math.max(8, 0.15 * (plateau[1] - plateau[0]));
    unexplored.push([span[0], core[0]], [core[1], span[1]]);
  }
  return plateaus.sort((a, b) => a[0] - b[0]);
}

function longestLevelStretch(states: number[][], [from, to]: Span, rest: number[], share: number): Span {
  const around = (seed: number, level: number[]): Span => {
    const tolerance = share * distance(level, rest);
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
