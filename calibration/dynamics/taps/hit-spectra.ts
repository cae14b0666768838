import FFT from "fft.js";
import { InputError } from "../../input-error.js";
import { varianceOf } from "../../signal/statistics.js";
import { type Complex, conjugate, plus, scaled, squaredSize, times } from "../../complex.js";
import type { Hit } from "./hits.js";

/** Hits as spectra on the same lines, from 0 Hz. */
export interface HitSpectra {
  /** Hz per line. */
  resolution: number;
  /** 1/s, of the window e^(−decay·t) on every channel. 0 for none. */
  decay: number;
  /** Each line is a real and an imaginary part in turn, since hundreds of hits have millions of lines. */
  hits: { hammer: Float64Array; responses: Float64Array[]; noise: number[] }[];
}

/** Above this share of the sample rate, an analyser's filter spoils the signal. */
const USABLE = 0.42;
/** What is left of a response at its end, as a share of its start, may leak this much. */
const LEFT_OVER = 0.005;

/** Still falling, and so not noise: the share of its early motion that a hit has left at its end. */
export function leftRinging({ responses, pulse: [from] }: Hit): number {
  const span = Math.max(8, Math.floor((responses[0].length - from) / 8));
  const size = (start: number): number =>
    Math.sqrt(responses.reduce((sum, values) => sum + varianceOf(values, start, start + span), 0));
  const end = responses[0].length - span;
  return size(Math.max(from, end - 3 * span)) > 1.25 * size(end) || size(end) > 0.3 * size(from)
    ? size(end) / size(from)
    : 0;
}

/** Where a response outlasts its record, `mayWindow` lets an exponential window end it. */
export function spectraOf(hits: Hit[], mayWindow: boolean): HitSpectra {
  const [{ rate, name }] = hits;
  const other = hits.find((hit) => Math.abs(hit.rate / rate - 1) > 1e-3);
  if (other) {
    throw new InputError(
      `"${name}" was sampled at ${rate} Hz, but "${other.name}" at ${other.rate} Hz. Average hits of one rate.`,
    );
  }
  const decays = hits.map((hit) => (Math.log(leftRinging(hit) / LEFT_OVER) * rate) / hit.hammer.length);
  const decay = mayWindow ? Math.max(0, ...decays) : 0;
  const longest = Math.max(...hits.map(({ hammer }) => hammer.length));
  // A short record is padded, so that straight lines can join its spectrum's points.
  const size = 2 ** Math.ceil(Math.log2(Math.max(longest, Math.min(3 * longest, 8192), 1024)));
  const fft = new FFT(size);
  const [input, output] = [new Float64Array(size), new Float64Array(2 * size)];
  const transform = (values: Float64Array): Float64Array => {
    input.fill(0);
    values.forEach((value, i) => (input[i] = value * Math.exp((-decay * i) / rate)));
    fft.realTransform(output, input);
    return output.slice(0, 2 * Math.floor(USABLE * size));
  };
  /** Its power on one line, judged by the quieter end of the record. */
  const noiseOf = (values: Float64Array, before: number): number => {
    const late = varianceOf(values, Math.floor(0.9 * values.length));
    const windowed =
      decay > 0 ? (1 - Math.exp((-2 * decay * values.length) / rate)) / ((2 * decay) / rate) : values.length;
    return windowed * (before >= 12 ? Math.min(late, 2 * varianceOf(values, 0, before >> 1)) : late);
  };
  return {
    resolution: rate / size,
    decay,
    hits: hits.map(({ hammer, hammered, responses, pulse }) => ({
      // After the pulse, the hammer holds nothing but noise.
      hammer: transform(hammer.subarray(0, hammered)),
      responses: responses.map(transform),
      noise: responses.map((values) => noiseOf(values, pulse[0])),
    })),
  };
}

/** One channel over the hammer, line by line. */
export interface Averaged {
  /** The estimate H1. */
  ratios: Complex[];
  /** Null for one hit, whose coherence is always 1. */
  coherence: number[] | null;
  /** The size of each ratio's error from noise. */
  noise: number[];
  /** The hammer's spectrum over its value at low frequency. */
  drive: number[];
}

const lineAt = (spectrum: Float64Array, k: number): Complex => [spectrum[2 * k], spectrum[2 * k + 1]];

/** The hit with each of its hammer's lines multiplied. */
export function withHammerTimes(hit: HitSpectra["hits"][number], factorAt: (line: number) => Complex): typeof hit {
  const hammer = new Float64Array(hit.hammer.length);
  for (let k = 0; 2 * k < hammer.length; k++) hammer.set(times(lineAt(hit.hammer, k), factorAt(k)), 2 * k);
  return { ...hit, hammer };
}

export function average(hits: HitSpectra["hits"], channel: number): Averaged {
  const lines = Array.from({ length: hits[0].hammer.length / 2 }, (_, k) => {
    let [cross, input, output]: [Complex, number, number] = [[0, 0], 0, 0];
    for (const { hammer, responses } of hits) {
      const [force, response] = [lineAt(hammer, k), lineAt(responses[channel], k)];
      cross = plus(cross, times(conjugate(force), response));
      input += squaredSize(force);
      output += squaredSize(response);
    }
    return { cross, input: input || Number.MIN_VALUE, output };
  });
  const noise = hits.reduce((sum, hit) => sum + hit.noise[channel], 0) / hits.length;
  const most = lines.reduce((largest, { input }) => Math.max(largest, input), 0);
  return {
    ratios: lines.map(({ cross, input }) => scaled(cross, 1 / input)),
    coherence:
      hits.length > 1 ? lines.map(({ cross, input, output }) => squaredSize(cross) / (input * output) || 0) : null,
    noise: lines.map(({ input }) => Math.sqrt(noise / input)),
    drive: lines.map(({ input }) => Math.sqrt(input / most)),
  };
}

/** The last line that the hammer drove well: to 20 dB down, and on to 40 dB for as long as the answer stays clean. */
export function lastTrustedLine(channels: Averaged[]): number {
  const [{ drive }] = channels;
  const below = (share: number): number => {
    const found = drive.findIndex((value, k) => k > 2 && value < share);
    return found < 0 ? drive.length : found;
  };
  const [sure, most] = [below(0.1), below(0.01)];
  const stride = Math.max(4, Math.round(sure / 16));
  let last = sure;
  for (; last < most; last += stride) {
    let [signal, error] = [0, 0];
    for (const { ratios, coherence, noise } of channels) {
      for (let k = last; k < Math.min(most, last + stride); k++) {
        signal += squaredSize(ratios[k]);
        error += Math.max(noise[k] ** 2, (1 - (coherence?.[k] ?? 1)) * squaredSize(ratios[k]));
      }
    }
    if (error > 0.1 * signal) break;
  }
  return Math.min(last, most) - 1;
}
