// Takes a dynamometer's response out of its readings. The mean force stays as it is.
import FFT from "fft.js";
import { InputError } from "../../input-error.js";
import type { PerAxis } from "../../model/axes.js";
import { mirrored } from "../../signal/filters.js";
import { bridge, gapsIn } from "../../signal/measured-forces.js";
import { type Complex, plus, scaled } from "../../complex.js";
import { adjoint, inverse, largestGain, product, type Square } from "./matrices.js";
import { lastFrequency, responseKey, responseMatrix, type ResponseTable } from "./response-table.js";
import { significant } from "../../numbers.js";

/** Above its modes a dynamometer reads ever less. The band ends where the noise would be raised by more than this. */
const MOST_GAIN = 6;
/** From the band's end, the forces fade out by this many times its frequency. */
const FADED = 1.2;
/** Seconds of signal that the filter looks ahead and back. */
const REACH = 0.08;
const ALL = [0, 1, 2];

const bands = new WeakMap<ResponseTable, number>();

/** The compensation holds from 0 Hz up to this frequency. A sample `rate` may end it sooner. */
export function compensatedBand(table: ResponseTable, rate = Infinity): number {
  let band = bands.get(table);
  if (band === undefined) {
    const most = lastFrequency(table) / FADED;
    const steps = Array.from({ length: 400 }, (_, k) => ((k + 1) * most) / 400);
    const past = steps.findIndex((hertz) => !(largestGain(inverse(responseMatrix(table, ALL, hertz))) <= MOST_GAIN));
    bands.set(table, (band = past < 0 ? most : steps[Math.max(0, past - 1)]));
  }
  return bandAtRate(band, rate);
}

export const bandAtRate = (band: number, rate: number): number => Math.floor(Math.min(band, rate / 2 / FADED));

/** What turns the readings of `channels` into forces at one frequency: exactly so up to `band`, and fading above it. */
export function compensationAt(table: ResponseTable, channels: number[], hertz: number, band: number): Square {
  const past = Math.max(0, (hertz / band - 1) / (FADED - 1));
  if (past >= 1 || hertz === 0)
    return channels.map((i) => channels.map((j): Complex => [Number(i === j && hertz === 0), 0]));
  const response = responseMatrix(table, channels, hertz);
  // Tikhonov's term would scale the forces, so within the band it only keeps the matrix from being singular.
  const guard: Complex = [(past / (2 * MOST_GAIN)) ** 2 + 1e-9, 0];
  const gram = product(adjoint(response), response).map((row, i) =>
    row.map((value, j) => (i === j ? plus(value, guard) : value)),
  );
  const fade = Math.cos((Math.PI * past) / 2) ** 2;
  return product(inverse(gram), adjoint(response)).map((row) => row.map((value) => scaled(value, fade)));
}

/** The channels whose table does not start at a true reading, each with its first row. */
export function misscaledChannels(
  table: ResponseTable,
): { channel: string; hertz: number; gain: number; phase: number }[] {
  return ALL.flatMap((i) => {
    const channel = responseKey(i, i);
    const [hertz, gain, phase] = table[channel]?.[0] ?? [0, 1, 0];
    const isTrue = Math.abs(gain - 1) <= 0.2 && Math.cos((phase * Math.PI) / 180) > 0;
    return isTrue ? [] : [{ channel, hertz, gain, phase }];
  });
}

export function checkScale(table: ResponseTable): void {
  const [wrong] = misscaledChannels(table);
  if (wrong) {
    throw new InputError(
      `The response of F${wrong.channel} starts with a gain of ${significant(wrong.gain, 3)} at ${Math.round(wrong.phase)}°, ` +
        "not near 1 at 0°. Its scale or its sign is wrong: give it as measured over applied force.",
    );
  }
}

/** The compensation as a filter for signals of one rate. Any stretch comes out as it would within the whole. */
export class CompensationFilter {
  /** Hz. */
  readonly band: number;
  /** How many samples away the signal still affects the result. */
  readonly reach: number;
  private readonly fft: FFT;
  /** For each output and input, the kernel's spectrum. */
  private readonly kernels: Float64Array[][];

  /** `channels` are the axes that were measured. */
  constructor(
    table: ResponseTable,
    rate: number,
    private readonly channels: number[],
  ) {
    checkScale(table);
    const band = (this.band = compensatedBand(table, rate));
    const reach = (this.reach = 2 ** Math.ceil(Math.log2(Math.max(64, REACH * rate))));
    const size = 8 * reach;
    const fft = (this.fft = new FFT(size));
    const lines = Array.from({ length: Math.ceil((FADED * band * size) / rate) }, (_, k) =>
      compensationAt(table, channels, (k * rate) / size, band),
    );
    const [spectrum, kernel] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    const taper = (i: number): number =>
      Math.sin(Math.PI * Math.max(0, Math.min(0.5, 1 - Math.min(i, size - i) / reach))) ** 2;
    this.kernels = channels.map((_, output) =>
      channels.map((_, input) => {
        lines.forEach((line, k) => spectrum.set(line[output][input], 2 * k));
        fft.completeSpectrum(spectrum);
        fft.inverseTransform(kernel, spectrum);
        const ended = Float64Array.from({ length: size }, (_, i) => kernel[2 * i] * taper(i));
        // Ending the kernel has moved its sum a little, and the sum is what the mean force is multiplied by.
        const lack = (Number(output === input) - ended.reduce((sum, value) => sum + value)) / (1.5 * reach);
        const transformed = new Float64Array(2 * size);
        fft.realTransform(
          transformed,
          ended.map((value, i) => value + lack * taper(i)),
        );
        return transformed;
      }),
    );
  }

  /** One series for each of `channels`. A sample that any of them lost is lost in all. */
  apply(readings: Float64Array[]): Float64Array[] {
    const { fft, reach, kernels, channels } = this;
    const { size } = fft;
    const [{ length }] = readings;
    const gaps = readings.map((values) => gapsIn(values));
    const padded = readings.map((values, i) => (length > 0 ? mirrored(bridge(values, gaps[i]), reach) : values));
    const forces = channels.map(() => new Float64Array(length));
    const spectra = channels.map(() => new Float64Array(2 * size));
    const [block, sum, result] = [size, 2 * size, 2 * size].map((count) => new Float64Array(count));
    for (let from = 0; from < length; from += size - 2 * reach) {
      padded.forEach((values, input) => {
        block.fill(0).set(values.subarray(from, from + size));
        fft.realTransform(spectra[input], block);
      });
      forces.forEach((force, output) => {
        sum.fill(0);
        spectra.forEach((spectrum, input) => {
          const kernel = kernels[output][input];
          for (let k = 0; k <= size; k += 2) {
            sum[k] += kernel[k] * spectrum[k] - kernel[k + 1] * spectrum[k + 1];
            sum[k + 1] += kernel[k] * spectrum[k + 1] + kernel[k + 1] * spectrum[k];
          }
        });
        fft.completeSpectrum(sum);
        fft.inverseTransform(result, sum);
        for (let i = 0; i < size - 2 * reach && from + i < length; i++) force[from + i] = result[2 * (i + reach)];
      });
    }
    for (const gap of gaps.flat()) for (const force of forces) force.fill(NaN, ...gap);
    return forces;
  }
}

/** A recording's forces with the response taken out, and the frequency up to which they hold. */
export function compensateForces(
  forces: PerAxis<Float64Array | null>,
  rate: number,
  table: ResponseTable,
): { forces: PerAxis<Float64Array | null>; band: number } {
  const channels = ALL.filter((axis) => forces[axis]);
  const filter = new CompensationFilter(table, rate, channels);
  const done = filter.apply(forces.filter((values) => values !== null));
  return {
    forces: forces.map((_, axis) => done[channels.indexOf(axis)] ?? null) as PerAxis<Float64Array | null>,
    band: filter.band,
  };
}
