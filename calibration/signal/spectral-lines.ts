import { peakFrequency, type Spectrum } from "./spectrum.js";
import { extremesOf, median } from "./statistics.js";

export interface SpectralLine {
  /** Hz. */
  frequency: number;
  /** N, peak. */
  amplitude: number;
}

const BAND = 64;
export const MAINS = [50, 60];

/** A line of a few newtons on one of the first multiples of the mains frequency. */
export function isHum({ frequency, amplitude }: SpectralLine): boolean {
  return amplitude < 3 && MAINS.some((mains) => [1, 2, 3].some((k) => Math.abs(frequency / (k * mains) - 1) < 0.004));
}

/**
 * The peaks that stand clear of the noise around them, strongest first. `lowest` is in Hz. Leakage from the strongest stays under the
 * usual `share` of it; far from that line, a lower one is safe.
 */
export function spectralLines(spectrum: Spectrum, lowest: number, share = 0.03): SpectralLine[] {
  const { amplitudes, resolution } = spectrum;
  const first = Math.max(2, Math.floor(lowest / resolution));
  const least = Math.max(1e-9, share * extremesOf(amplitudes.subarray(first))[1]);
  const floors = new Map<number, number>();
  const lines: SpectralLine[] = [];
  for (let k = first; k < amplitudes.length - 1; k++) {
    const amplitude = amplitudes[k];
    if (amplitude < least || amplitude <= amplitudes[k - 1] || amplitude < amplitudes[k + 1]) continue;
    const band = Math.floor(k / BAND);
    const floor = floors.get(band) ?? median(amplitudes.subarray(Math.max(0, band - 0.5) * BAND, (band + 1.5) * BAND));
    floors.set(band, floor);
    if (amplitude > 4.5 * floor) lines.push({ frequency: peakFrequency(spectrum, k), amplitude });
  }
  return lines.sort((a, b) => b.amplitude - a.amplitude).slice(0, 40);
}
