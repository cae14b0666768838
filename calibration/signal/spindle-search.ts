import { middleOf, within, type MeasuredForces, type Span } from "./measured-forces.js";
import { isHum, spectralLines, type SpectralLine } from "./spectral-lines.js";
import { combinedSpectrum, decimate } from "./spectrum.js";
import { indexOfLargest, median } from "./statistics.js";

export interface SpindleLine {
  /** Revolutions per second, good to a fraction of a percent. */
  frequency: number;
  /** The multiple of that frequency whose phase is best followed. */
  harmonic: number;
  /** That line's amplitude over the noise, were the spectrum taken of one revolution. */
  clarity: number;
}

/** A spindle within this share of its nominal speed is believed before any other reading of the spectrum. */
const NEAR = 0.08;
const REVOLUTIONS = 40;

interface Comb {
  frequency: number;
  score: number;
  /** The share of the lines' power that lies on this comb. */
  explained: number;
  matches: (SpectralLine & { harmonic: number })[];
}

/**
 * Finds the spindle frequency whose harmonics best explain the spectrum's lines, or nothing if there are none.
 * `load` is the size of the mean force in N.
 */
export function searchSpindle(
  forces: MeasuredForces,
  cut: Span,
  { rpm, flutes, load }: { rpm: number; flutes: number; load: number },
): SpindleLine | undefined {
  const nominal = rpm / 60;
  const revolution = forces.rate / nominal;
  const factor = Math.max(1, Math.floor(revolution / Math.max(100, 16 * flutes)));
  const axes = within(forces, middleOf(cut, REVOLUTIONS * revolution)).map((axis) => decimate(axis, factor));
  const duration = (axes[0].length * factor) / forces.rate;
  const spectrum = combinedSpectrum(axes, forces.rate / factor);
  const linesAbove = (share?: number): SpectralLine[] =>
    spectralLines(spectrum, 0.2 * nominal, share).filter((line) => line.amplitude > 0.002 * load && !isHum(line));
  const lines = linesAbove();

  const bestComb = (low: number, high: number, harmonics: number): Comb | undefined => {
    const combs = lines
      .slice(0, 10)
      .flatMap((line) => Array.from({ length: harmonics }, (_, h) => line.frequency / (h + 1)))
      .filter((frequency) => frequency >= low * nominal && frequency <= high * nominal)
      .map((frequency) => fitComb(lines, frequency, flutes, 0.6 / duration))
      // High harmonics lie so close that one of them fits any stray line.
      .filter(({ matches }) => matches.some(({ harmonic }) => harmonic <= Math.max(4, 2 * flutes)));
    return combs[indexOfLargest(combs.map((comb) => comb.score))];
  };
  let comb = bestComb(1 - NEAR, 1 + NEAR, Math.max(8, 3 * flutes));
  const hasToothLine = comb?.matches.some((m) => m.harmonic === flutes && m.amplitude > 0.15 * lines[0].amplitude);
  // Hum on a cut of constant force must not pass for a spindle at some other speed.
  if (!hasToothLine && (comb?.explained ?? 0) < 0.8 && lines[0]?.amplitude > 0.05 * load) {
    const far = bestComb(0.1, 10, 2 * flutes);
    // One tone alone, far from the stated speed, is more likely chatter than teeth.
    const credible = far && (far.matches.length > 1 || Math.abs(Math.log2(far.frequency / nominal)) < 1.2);
    if (credible && far.explained > Math.max(0.6, comb?.explained ?? 0)) comb = far;
  }
  if (!comb) return undefined;
  // Chatter has harmonics too, and can dwarf the teeth. But a spindle at its speed would leave no line to the teeth.
  const { frequency: found } = comb;
  const teeth = (hasToothLine ? [] : linesAbove(0.001)).find(
    (line) =>
      Math.abs(line.frequency / (flutes * nominal) - 1) < 0.03 &&
      fitComb([line], found, flutes, 0.6 / duration).matches.length === 0,
  );
  if (teeth) comb = fitComb([teeth], teeth.frequency / flutes, flutes, 0.6 / duration);
  // At twice the true speed, every other line still fits.
  const half = fitComb(lines, comb.frequency / 2, flutes, 0.6 / duration);
  // Runout is strongest in the lowest of the lines between. Chatter that falls halfway between two harmonics is not.
  const odd = half.matches.filter((m) => m.harmonic % 2 === 1);
  const hasOddLines = odd.length >= 2 && odd[0].harmonic < 2 * flutes;
  if (hasOddLines && half.explained > Math.max(0.9, comb.explained + 0.05)) comb = half;

  // A low harmonic is the least likely to slip a cycle, and to be shifted by the dynamometer's resonance.
  const { matches } = comb;
  const followed = matches[indexOfLargest(matches.map((m) => m.amplitude / Math.max(1, m.harmonic / flutes) ** 2))];
  const entry = followed.frequency / spectrum.resolution;
  const noise = median(spectrum.amplitudes.subarray(Math.max(0, entry - 40), entry + 40));
  return {
    frequency: followed.frequency / followed.harmonic,
    harmonic: followed.harmonic,
    clarity: followed.amplitude / noise / Math.sqrt(duration * comb.frequency),
  };
}

/** Roots of amplitudes are summed, so that several harmonics outweigh one strong stranger such as chatter. */
function fitComb(lines: SpectralLine[], frequency: number, flutes: number, tolerance: number): Comb {
  const matches = lines
    .map((line) => ({ ...line, harmonic: Math.round(line.frequency / frequency) }))
    .filter(({ harmonic, frequency: found }) => {
      const allowed = Math.min(0.12 * frequency, tolerance + 0.004 * found);
      return harmonic > 0 && Math.abs(found - harmonic * frequency) <= allowed;
    });
  const weight = (harmonic: number): number =>
    (harmonic % flutes === 0 ? 1 : 0.6) / Math.sqrt(Math.max(1, harmonic / flutes));
  const power = (some: SpectralLine[]): number => some.reduce((sum, line) => sum + line.amplitude ** 2, 0);
  return {
    frequency,
    matches,
    score: matches.reduce((sum, m) => sum + weight(m.harmonic) * Math.sqrt(m.amplitude), 0),
    explained: power(matches) / power(lines),
  };
}
