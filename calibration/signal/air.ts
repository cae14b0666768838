import { lineThrough, meansOf, medianState, rippleOf, samplesOf, scatterOf, trendOf, type Levels } from "./levels.js";
import { middleOf, spansWhere, within, type MeasuredForces, type Span } from "./measured-forces.js";
import { combinedSpectrum } from "./spectrum.js";
import { distance, extremesOf, indexOfLargest, median, quantile } from "./statistics.js";

/** Below this share of the largest load, the tool may be in air. */
const AIR_LOAD = 0.1;

const size = (state: number[]): number => Math.hypot(...meansOf(state));

/** Which levels are air. None are, if the recording is in one state throughout, be that cut or air. */
export function markAir(forces: MeasuredForces, levels: Levels): boolean[] {
  const { states } = levels;
  const ripples = states.map(rippleOf);
  const floor = { ripple: quantile(ripples, 0.01), slack: 0.005 * extremesOf(ripples)[1] };
  const stillest = (i: number): boolean => ripples[i] <= 1.25 * floor.ripple + floor.slack;
  const nearestZero = indexOfLargest(states.map((state, i) => (stillest(i) ? -size(state) : -Infinity)));
  // Under a large offset, a faint cut may lie nearer to zero than the air at the recording's ends does.
  const ends = [0, states.length - 1].filter((end) => ripples[end] <= 1.5 * floor.ripple + floor.slack);
  for (const restAt of new Set([nearestZero, ...ends])) {
    const air = airLike(forces, levels, restAt, floor);
    if (air) return air;
  }
  return states.map(() => false);
}

/** The levels that are air if level `restAt` is, or nothing if the rest of the recording does not bear that out. */
function airLike(
  forces: MeasuredForces,
  levels: Levels,
  restAt: number,
  floor: { ripple: number; slack: number },
): boolean[] | undefined {
  const { states } = levels;
  const rest = states[restAt];
  const quietLimit = 2 * floor.ripple + floor.slack;
  const quiet = states.map((state) => rippleOf(state) <= quietLimit);
  const loads = loadsAbove(states, quiet, rest);
  const peak = extremesOf(loads)[1];
  const working = states.filter((_, i) => loads[i] > peak / 2);
  if (working.length === 0) return undefined;
  const cutting = medianState(working);
  if (peak < 0.02 * size(cutting)) return undefined;
  const limit = Math.max(AIR_LOAD * peak, Math.min(0.4 * peak, 4 * scatterOf(states)));
  // Drift may carry the zero any distance, but it never makes ripple.
  const quietIsAir = quantile(working.map(rippleOf), 0.2) > 2 * quietLimit;
  const air = loads.map((load, i) => load < limit || (quietIsAir && quiet[i]));

  const heaviest = samplesOf(levels, longest(spansWhere(states.length, (i) => loads[i] > peak / 2)), forces.length);
  const candidates = spansWhere(states.length, (i) => air[i]).map((span) => ({
    span,
    ...compareLines(forces, samplesOf(levels, span, forces.length), heaviest, levels.block),
  }));
  const own = candidates.find(({ span }) => span[0] <= restAt && restAt < span[1]);
  const ripplesMore = rippleOf(cutting) > 2.5 * rippleOf(rest) + 1e-3 * size(cutting);
  const teethStop = own?.lineStops && !own.hasTone;
  if (!ripplesMore && !teethStop && !stepsAway(states, rest, cutting)) return undefined;

  // Where chatter sets in, the stable cut before it is quiet by comparison, but it is not air.
  const step = distance(meansOf(rest), meansOf(cutting));
  const ripplesItself = own?.hasTone && rippleOf(rest) > 0.1 * size(rest);
  if (size(rest) > 2 * step && (ripplesItself || step < 0.1 * rippleOf(cutting))) return undefined;

  for (const { span, lineShare } of candidates) {
    // A lighter cut pushes in proportion to its ripple. A machine that only shakes does not.
    const push = size(medianState(states.slice(...span))) / size(cutting);
    if (lineShare > 0.06 && lineShare < 0.85 && push > lineShare / 3) air.fill(false, ...span);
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
  const onlyAirIsQuiet =
    extremesOf(states.map(rippleOf))[1] > 4 * rippleOf(rest) && quiet.filter(Boolean).length < 0.5 * last;
  const limit = (onlyAirIsQuiet ? 1.01 : 0.4) * extremesOf(loads)[1];
  if (![0, last].every((end) => quiet[end] && loads[end] < limit)) return loads;
  const drifted = lineThrough(states, 0, last);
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
 * Looks for the cut's strongest line in what may be air. If it is there too, only weaker, that is a lighter cut, such
 * as the lowest of several stepped feeds. Hum would be equally strong in both.
 */
function compareLines(
  forces: MeasuredForces,
  candidate: Span,
  cut: Span,
  block: number,
): { lineStops: boolean; lineShare: number; hasTone: boolean } {
  const length = Math.min(candidate[1] - candidate[0], cut[1] - cut[0], 8 * block);
  if (length < 2 * block) return { lineStops: false, lineShare: 0, hasTone: false };
  // The foot of an entry or exit is light too, but only at one end.
  const ends: Span[] = [
    [candidate[0], candidate[0] + length],
    [candidate[1] - length, candidate[1]],
    middleOf(candidate, length),
  ];
  const amplitudesOf = (span: Span): Float64Array => combinedSpectrum(within(forces, span), forces.rate).amplitudes;
  const heavy = amplitudesOf(middleOf(cut, length));
  const line = indexOfLargest(heavy);
  const lights = ends.map(amplitudesOf);
  const light = lights[indexOfLargest(lights.map((amplitudes) => -amplitudes[line]))];
  const standsOut = (amplitudes: Float64Array): boolean =>
    line >= length / block / 2 &&
    amplitudes[line] > 5 * median(amplitudes) &&
    amplitudes[line] > 0.5 * extremesOf(amplitudes)[1];
  const ratio = light[line] / heavy[line];
  return {
    lineStops: standsOut(heavy) && !standsOut(light) && ratio < 0.25,
    lineShare: standsOut(light) ? ratio : 0,
    hasTone: extremesOf(light)[1] > 8 * median(light),
  };
}
