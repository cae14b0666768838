import { meansOf, medianState, rippleOf, samplesOf, trendOf, type Levels } from "./levels.js";
import { middleOf, spansWhere, within, type MeasuredForces, type Span } from "./measured-forces.js";
import { combinedSpectrum } from "./spectrum.js";
import { distance, extremesOf, indexOfLargest, median, quantile } from "./statistics.js";

/** Below this share of the largest load, the tool may be in air. */
const AIR_LOAD = 0.1;

const size = (state: number[]): number => Math.hypot(...meansOf(state));

/** Which levels are air. None are, if the recording is in one state throughout, be that cut or air. */
export function markAir(forces: MeasuredForces, levels: Levels): boolean[] {
  const { states } = levels;
  const none = states.map(() => false);
  if (states.length < 6) return none;
  const ripples = states.map(rippleOf);
  const quietLimit = 2 * quantile(ripples, 0.01) + 0.005 * extremesOf(ripples)[1];
  const quiet = ripples.map((ripple) => ripple <= quietLimit);
  const rest = states[indexOfLargest(states.map((state, i) => (quiet[i] ? -size(state) : -Infinity)))];

  const loads = loadsAbove(states, quiet, rest);
  const peak = extremesOf(loads)[1];
  const working = states.filter((_, i) => loads[i] > peak / 2);
  if (working.length === 0) return none;
  const cutting = medianState(working);
  const ripplesMore = rippleOf(cutting) > 2.5 * rippleOf(rest) + 1e-3 * size(cutting);
  if (!ripplesMore && !stepsAway(states, rest, cutting)) return none;

  // Drift may carry the zero any distance, but it never makes ripple.
  const quietIsAir = quantile(working.map(rippleOf), 0.2) > 2 * quietLimit;
  const air = loads.map((load, i) => load < AIR_LOAD * peak || (quietIsAir && quiet[i]));
  const heaviest = longest(spansWhere(states.length, (i) => loads[i] > peak / 2));
  for (const span of spansWhere(states.length, (i) => air[i])) {
    const [candidate, cut] = [span, heaviest].map((part) => samplesOf(levels, part, forces.length));
    if (isLighterCut(forces, candidate, cut, levels.block)) air.fill(false, ...span);
  }
  return air;
}

export function longest(spans: Span[]): Span {
  return spans[indexOfLargest(spans.map(([from, to]) => to - from))];
}

/** How far each level is from rest. Where both ends of the recording look like air, rest drifts from one to the other. */
function loadsAbove(states: number[][], quiet: boolean[], rest: number[]): number[] {
  const loads = states.map((state) => distance(state, rest));
  const last = states.length - 1;
  const limit = 0.4 * extremesOf(loads)[1];
  if (![0, last].every((end) => quiet[end] && loads[end] < limit)) return loads;
  const drifted = (i: number): number[] => states[0].map((start, k) => start + ((states[last][k] - start) * i) / last);
  return states.map((state, i) => Math.min(loads[i], distance(state, drifted(i))));
}

/** A cut without ripple still shows as a step, well away from zero, that neither noise nor steady drift explains. */
function stepsAway(states: number[][], rest: number[], cutting: number[]): boolean {
  const step = distance(meansOf(rest), meansOf(cutting));
  const trend = trendOf(states, [0, states.length]);
  const bend = extremesOf(states.map((state, i) => distance(state, trend(i))))[1];
  return step > 3 * rippleOf(rest) && size(rest) < 0.6 * size(cutting) && bend > 0.25 * step;
}

/**
 * Whether the cut's strongest line is in the candidate too, only weaker, as at the lowest of several stepped feeds.
 * Hum would be equally strong in both.
 */
function isLighterCut(forces: MeasuredForces, candidate: Span, cut: Span, block: number): boolean {
  const length = Math.min(candidate[1] - candidate[0], cut[1] - cut[0], 8 * block);
  const [light, heavy] = [candidate, cut].map(
    (span) => combinedSpectrum(within(forces, middleOf(span, length)), forces.rate).amplitudes,
  );
  const line = indexOfLargest(heavy);
  const ratio = light[line] / heavy[line];
  const standsOut = light[line] > 5 * median(light) && light[line] > 0.5 * extremesOf(light)[1];
  return line >= length / block / 2 && standsOut && ratio > 0.06 && ratio < 0.85;
}
