import FFT from "fft.js";
import { meanOf } from "./statistics.js";

export interface Spectrum {
  /** Hz per entry; entry k is at k · resolution. */
  resolution: number;
  /** The peak amplitude of a sine at each frequency, in the samples' unit. */
  amplitudes: Float64Array;
}

const transforms = new Map<number, FFT>();
let lastWindow = new Float64Array(0);

function transformOf(size: number): FFT {
  const transform = transforms.get(size) ?? new FFT(size);
  transforms.set(size, transform);
  return transform;
}

function hannWindow(length: number): Float64Array {
  if (lastWindow.length !== length) {
    lastWindow = new Float64Array(length);
    for (let i = 0; i < length; i++) lastWindow[i] = Math.sin((Math.PI * (i + 0.5)) / length) ** 2;
  }
  return lastWindow;
}

/**
 * The Hann-windowed spectrum with the mean removed. More than `longestSegment` samples are cut into half-overlapping
 * segments whose powers are averaged (Welch). A lost sample (NaN) counts as the mean.
 */
export function amplitudeSpectrum(samples: ArrayLike<number>, rate: number, longestSegment = 32768): Spectrum {
  const length = Math.min(samples.length, longestSegment);
  const size = 2 ** Math.max(2, Math.ceil(Math.log2(length)));
  const segments = length === 0 ? 0 : Math.ceil((2 * (samples.length - length)) / length) + 1;
  const window = hannWindow(length);
  const input = new Float64Array(size);
  const output = new Float64Array(2 * size);
  const power = new Float64Array(size / 2 + 1);
  let weight = 0;
  for (let segment = 0; segment < segments; segment++) {
    const start = Math.round((segment * (samples.length - length)) / Math.max(1, segments - 1));
    let sum = 0;
    let gain = 0;
    for (let i = 0; i < length; i++) {
      if (Number.isNaN(samples[start + i])) continue;
      sum += samples[start + i] * window[i];
      gain += window[i];
    }
    for (let i = 0; i < length; i++) input[i] = (samples[start + i] - sum / gain) * window[i] || 0;
    transformOf(size).realTransform(output, input);
    for (let k = 0; k < power.length; k++) power[k] += output[2 * k] ** 2 + output[2 * k + 1] ** 2;
    weight += gain ** 2;
  }
  for (let k = 0; k < power.length; k++) power[k] = 2 * Math.sqrt(power[k] / weight) || 0;
  return { resolution: rate / size, amplitudes: power };
}

/** One spectrum for several axes: the root of the sum of their squares. */
export function combinedSpectrum(axes: Float64Array[], rate: number, longestSegment?: number): Spectrum {
  const [total, ...others] = axes.map((axis) => amplitudeSpectrum(axis, rate, longestSegment));
  for (const { amplitudes } of others) {
    for (let k = 0; k < amplitudes.length; k++) {
      total.amplitudes[k] = Math.sqrt(total.amplitudes[k] ** 2 + amplitudes[k] ** 2);
    }
  }
  return total;
}

/** The frequency of the peak at entry `k`, placed between entries by a parabola through the logarithms. */
export function peakFrequency({ amplitudes, resolution }: Spectrum, k: number): number {
  const [before, at, after] = [k - 1, k, k + 1].map((i) => Math.log(amplitudes[i]));
  const shift = (before - after) / (2 * (before - 2 * at + after));
  return (k + (Math.abs(shift) <= 0.5 ? shift : 0)) * resolution;
}

/** The means of each `factor` samples in turn: a cheap way to a lower rate. */
export function decimate(samples: Float64Array, factor: number): Float64Array {
  if (factor <= 1) return samples;
  const means = new Float64Array(Math.floor(samples.length / factor));
  for (let i = 0; i < means.length; i++) means[i] = meanOf(samples, i * factor, (i + 1) * factor);
  return means;
}
