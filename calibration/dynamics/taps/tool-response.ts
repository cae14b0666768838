// The tool tip's receptance, from hits or from responses that an analyser has finished.
import { InputError } from "../../input-error.js";
import { median } from "../../signal/statistics.js";
import { type Complex, minus, over, plus, scaled, squaredSize, times } from "../../complex.js";
import { average, lastTrustedLine, spectraOf } from "./hit-spectra.js";
import { type Hit, type Motion, MOTIONS } from "./hits.js";

/** Motion over force, in m, m/s or m/s² for each N. */
export interface FinishedResponse {
  name: string;
  motion: Motion;
  /** Hz, rising. */
  frequencies: ArrayLike<number>;
  real: ArrayLike<number>;
  imaginary: ArrayLike<number>;
  coherence?: ArrayLike<number>;
}

/** Displacement over force in µm/N, above 0 Hz. */
export interface Receptance {
  frequencies: number[];
  values: Complex[];
  /** The size of each value's error. */
  noise: number[];
  coherence: number[] | null;
  /** Hz, up to which the hammer drove it well. */
  trusted: number;
  /** Of the exponential window, 1/s. */
  decay: number;
  /** What each hit gives by itself, worked out when it is asked for. */
  singles: (() => Complex[])[];
}

interface SensorOptions {
  flip?: boolean;
  /** Grams. */
  sensorMass?: number;
}

function converter(
  motion: Motion,
  decay: number,
  { flip, sensorMass = 0 }: SensorOptions,
): (ratio: Complex, hertz: number) => Complex {
  return (ratio, hertz) => {
    // Under a window, a derivative multiplies by this in place of iω.
    const s: Complex = [decay, 2 * Math.PI * hertz];
    let value = scaled(ratio, flip ? -1 : 1);
    for (let order = MOTIONS.indexOf(motion); order > 0; order--) value = over(value, s);
    return scaled(over(value, minus([1, 0], scaled(times(times(s, s), value), sensorMass / 1000))), 1e6);
  };
}

export function receptanceOfHits(hits: Hit[], motion: Motion, sensor: SensorOptions): Receptance {
  const { resolution, decay, hits: spectra } = spectraOf(hits, true);
  const averaged = average(spectra, 0);
  const convert = converter(motion, decay, sensor);
  const frequencies = averaged.ratios.slice(1).map((_, k) => (k + 1) * resolution);
  const valuesOf = (ratios: Complex[]): Complex[] => frequencies.map((hertz, k) => convert(ratios[k + 1], hertz));
  return {
    frequencies,
    values: valuesOf(averaged.ratios),
    noise: frequencies.map(
      (hertz, k) => (1e6 * averaged.noise[k + 1]) / Math.hypot(decay, 2 * Math.PI * hertz) ** MOTIONS.indexOf(motion),
    ),
    coherence: averaged.coherence?.slice(1) ?? null,
    trusted: lastTrustedLine([averaged]) * resolution,
    decay,
    singles: spectra.map((hit) => () => valuesOf(average([hit], 0).ratios)),
  };
}

/** Noise is what no smooth curve through the neighbours follows. A median keeps sharp peaks out of it. */
function roughness(values: Complex[]): number[] {
  const bends = values.map((value, k) =>
    Math.sqrt(squaredSize(minus(scaled(value, 2), plus(values[k - 1] ?? value, values[k + 1] ?? value))) / 4),
  );
  const blocks = Array.from({ length: Math.ceil(values.length / 16) }, (_, k) =>
    median(bends.slice(Math.max(0, 16 * k - 16), 16 * k + 32)),
  );
  return values.map((_, k) => blocks[k >> 4]);
}

/** Several responses are averaged, and must then share their frequencies. */
export function receptanceOfResponses(responses: FinishedResponse[], sensor: SensorOptions): Receptance {
  const [first] = responses;
  const all = Array.from(first.frequencies);
  const other = responses.find(
    ({ frequencies }) =>
      frequencies.length !== all.length || all.some((hertz, k) => Math.abs(frequencies[k] - hertz) > 1e-4 * hertz),
  );
  if (other)
    throw new InputError(`"${first.name}" and "${other.name}" hold different frequencies, so they cannot be averaged.`);
  const rows = all.flatMap((hertz, k) =>
    hertz > 0 && responses.every(({ real, imaginary }) => Number.isFinite(real[k] + imaginary[k])) ? k : [],
  );
  const frequencies = rows.map((k) => all[k]);
  const fallen = frequencies.findIndex((hertz, k) => hertz <= frequencies[k - 1]);
  if (fallen >= 0)
    throw new InputError(
      `The frequencies of "${first.name}" do not rise at ${frequencies[fallen]} Hz. Give one response, in order.`,
    );
  const singles = responses.map(({ motion, real, imaginary }) => {
    const convert = converter(motion, 0, sensor);
    return rows.map((k) => convert([real[k], imaginary[k]], all[k]));
  });
  const values = rows.map((_, k) => scaled(singles.map((single) => single[k]).reduce(plus), 1 / singles.length));
  const { coherence } = first;
  return {
    ...{
      frequencies,
      values,
      singles: singles.map((single) => () => single),
      noise: roughness(values),
      decay: 0,
      trusted: frequencies.at(-1) ?? 0,
    },
    coherence: coherence && responses.length === 1 ? rows.map((k) => coherence[k]) : null,
  };
}
