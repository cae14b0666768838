import { longGaps, touchesGap, type MeasuredForces, type Span } from "./measured-forces.js";
import { smoothTrack } from "./smooth-track.js";
import type { SpindleLine } from "./spindle-search.js";
import { indexOfLargest, meanOf, valueAt } from "./statistics.js";

/** Complex amplitudes, one per block boundary. */
interface Phasors {
  re: Float64Array;
  im: Float64Array;
}

/** The sample positions that bound the whole revolutions of a spindle turning evenly. */
export function evenRevolutions([from, to]: Span, revolution: number): Float64Array {
  // The last sample stands for the interval after it, too.
  const count = Math.floor((to - from) / revolution + 1e-3);
  return Float64Array.from({ length: count + 1 }, (_, k) => from + k * revolution);
}

/** The sample positions that bound whole revolutions, found by following the phase of one line through the cut. */
export function trackRevolutions(forces: MeasuredForces, cut: Span, line: SpindleLine): Float64Array {
  const revolution = forces.rate / line.frequency;
  const span = cut[1] - cut[0];
  // A faint line needs several revolutions for each reading of its phase.
  const perBlock = Math.max(1, Math.min(Math.ceil((4 / line.clarity) ** 2), Math.floor(span / revolution / 4)));
  const block = perBlock * revolution;
  const count = Math.floor(span / block) - 1;
  if (count < 2) return evenRevolutions(cut, revolution);

  const step = (2 * Math.PI * line.harmonic) / revolution;
  const phasors = forces.axes.map((axis) => demodulate(axis.subarray(...cut), step, block, count));
  const gaps = longGaps(forces);
  const lead = unwrappedPhases(phasors, (i) => touchesGap(gaps, cut[0] + i * block, cut[0] + (i + 2) * block));
  if (lead.filter(Number.isFinite).length < 2) return evenRevolutions(cut, revolution);
  const smooth = smoothTrack(lead);

  const turnsAt = (at: number): number =>
    at / revolution + valueAt(smooth, at / block - 1) / (2 * Math.PI * line.harmonic);
  const start = turnsAt(0);
  const bounds = new Float64Array(Math.max(0, Math.floor(turnsAt(span) - start + 1e-3)) + 1);
  for (let k = 0, at = 0; k < bounds.length; k++, at += revolution) {
    for (let pass = 0; pass < 3; pass++) at -= (turnsAt(at) - start - k) * revolution;
    bounds[k] = cut[0] + at;
  }
  return bounds;
}

/** Triangular weights two blocks wide shut out the spindle's other harmonics, even when the speed is a little off. */
function demodulate(samples: Float64Array, step: number, block: number, count: number): Phasors {
  const mean = meanOf(samples);
  const re = new Float64Array(count + 2);
  const im = new Float64Array(count + 2);
  const [stepCos, stepSin] = [Math.cos(step), -Math.sin(step)];
  for (let b = 0; b <= count; b++) {
    const first = Math.ceil(b * block);
    const end = Math.min(samples.length, Math.ceil((b + 1) * block));
    let cos = Math.cos(step * first);
    let sin = -Math.sin(step * first);
    let [sumRe, sumIm, rampRe, rampIm] = [0, 0, 0, 0];
    for (let i = first, ramp = first - b * block; i < end; i++, ramp++) {
      const valueRe = (samples[i] - mean) * cos;
      const valueIm = (samples[i] - mean) * sin;
      sumRe += valueRe;
      sumIm += valueIm;
      rampRe += valueRe * ramp;
      rampIm += valueIm * ramp;
      const turned = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + cos * stepSin;
      cos = turned;
    }
    re[b] += sumRe - rampRe / block;
    im[b] += sumIm - rampIm / block;
    re[b + 1] += rampRe / block;
    im[b + 1] += rampIm / block;
  }
  return { re: re.subarray(1, -1), im: im.subarray(1, -1) };
}

/** Radians, from all axes together: each is turned into step with the strongest and weighted by its own strength. */
function unwrappedPhases(axes: Phasors[], isLost: (index: number) => boolean): Float64Array {
  const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const strongest = axes[indexOfLargest(axes.map(({ re, im }) => dot(re, re) + dot(im, im)))];
  const weights = axes.map(({ re, im }) => ({
    re: dot(re, strongest.re) + dot(im, strongest.im),
    im: dot(re, strongest.im) - dot(im, strongest.re),
  }));
  let expected = NaN;
  let slope = 0;
  return strongest.re.map((_, i) => {
    expected += slope;
    if (isLost(i)) return NaN;
    let [re, im] = [0, 0];
    axes.forEach((axis, a) => {
      re += axis.re[i] * weights[a].re - axis.im[i] * weights[a].im;
      im += axis.re[i] * weights[a].im + axis.im[i] * weights[a].re;
    });
    const phase = Math.atan2(im, re);
    const unwrapped = phase + 2 * Math.PI * (Math.round((expected - phase) / (2 * Math.PI)) || 0);
    slope += 0.1 * (unwrapped - expected || 0);
    return (expected = unwrapped);
  });
}
