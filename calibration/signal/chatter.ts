import { type Warning, warning } from "../warnings.js";
import { ANGLES } from "./average-revolutions.js";
import type { MeasuredForces, Span } from "./measured-forces.js";
import type { RunAnalysis } from "./run-analysis.js";
import { MAINS } from "./spectral-lines.js";
import { combinedSpectrum, peakFrequency } from "./spectrum.js";
import { indexOfLargest, median, varianceOf } from "./statistics.js";
import { quantity, say } from "../phrase.js";

const STRETCH = 2048;
const STRETCHES = 3;

/** What is left of `length` samples from revolution `first` on, once the averaged revolution is taken away. */
function remainder(
  samples: Float64Array,
  cycle: Float64Array,
  bounds: Float64Array,
  first: number,
  length: number,
): Float64Array {
  const start = Math.ceil(Math.max(0, bounds[first]));
  const rest = samples.slice(start, Math.min(start + length, bounds[bounds.length - 1]));
  for (let i = 0, k = first; i < rest.length; i++) {
    if (start + i >= bounds[k + 1]) k++;
    const angle = (ANGLES * (start + i - bounds[k])) / (bounds[k + 1] - bounds[k]);
    const below = angle | 0;
    rest[i] -= cycle[below % ANGLES] + (angle - below) * (cycle[(below + 1) % ANGLES] - cycle[below % ANGLES]);
  }
  return rest;
}

/** Looks for a strong tone that does not repeat with the spindle. Noise is broad, and so does not count. */
export function checkChatter(
  forces: MeasuredForces,
  bounds: Float64Array,
  air: Span[],
  run: RunAnalysis,
  flutes: number,
): Warning[] {
  const cycles = run.cycle.filter((cycle) => cycle !== null);
  const ripple = Math.sqrt(cycles.reduce((sum, cycle) => sum + varianceOf(cycle), 0));
  const load = Math.hypot(ripple, ...run.mean.map((mean) => mean ?? 0));
  const revolution = (60 * forces.rate) / run.rpm;
  const length = STRETCH * 2 ** Math.max(0, Math.min(4, Math.round(Math.log2(forces.rate / 10_000))));
  const spare = Math.max(0, bounds.length - 1 - Math.ceil(length / revolution));

  let worst = { strength: 0, frequency: 0 };
  for (let stretch = 0; stretch < STRETCHES; stretch++) {
    const first = Math.floor((spare * (stretch + 0.5)) / STRETCHES);
    const rest = forces.axes.map((axis, i) => remainder(axis, cycles[i], bounds, first, length));
    const start = Math.ceil(Math.max(0, bounds[first]));
    for (const [from, to] of forces.gaps)
      for (const axis of rest) axis.fill(NaN, Math.max(0, from - start), Math.max(0, to - start));
    const spectrum = combinedSpectrum(rest, forces.rate);
    const { amplitudes, resolution } = spectrum;
    const spindle = run.rpm / 60 / resolution;
    const noise = amplitudes.slice();
    // Slow changes are the material's, or drift, and they put sidebands beside every harmonic of the teeth. Chatter
    // never lies there, because a tooth would then meet the last one's wave in step.
    for (let line = 0; line < amplitudes.length; line += flutes * spindle) {
      const reach = line === 0 ? Math.max(3, 0.4 * spindle) : 0.2 * spindle;
      amplitudes.fill(0, Math.max(0, line - reach + 1), line + reach + 1);
    }
    const peak = indexOfLargest(amplitudes);
    const around = Math.max(16, 2 * spindle);
    if (!(amplitudes[peak] > 6 * median(noise.subarray(Math.max(0, peak - around), peak + around)))) continue;
    // A Hann window spreads a tone's power over 1.5 entries, and over more once it is padded with zeros.
    const spread = (1.5 * forces.rate) / resolution / rest[0].length;
    const power = amplitudes.subarray(Math.max(0, peak - 4), peak + 5).reduce((sum, a) => sum + a * a, 0);
    const strength = Math.sqrt(power / spread / 2);
    if (strength > worst.strength) worst = { strength, frequency: peakFrequency(spectrum, peak) };
  }
  if (worst.strength < Math.max(0.25 * ripple, 0.08 * load)) return [];

  const strength = quantity(worst.strength, "N", 3, worst.strength.toPrecision(3));
  const tone = say`${worst.frequency.toFixed(0)} Hz (${strength} RMS)`;
  const inAir = air.some(
    (span) => forces.axes.reduce((sum, a) => sum + varianceOf(a, ...span), 0) > 0.6 * worst.strength ** 2,
  );
  if (inAir || MAINS.some((mains) => Math.abs(worst.frequency - mains) < 1)) {
    const message = say`A tone at ${tone} does not come from the cut; it may be mains hum or a pump.`;
    return [warning("interference", message)];
  }
  const message = say`The cut vibrates at ${tone}, which is no multiple of the spindle speed. This looks like chatter.`;
  return [warning("chatter", message)];
}
