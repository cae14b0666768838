import { gapsIn } from "../../../calibration/signal/measured-forces.js";
import { RunningStatistics } from "../../../calibration/signal/running-statistics.js";
import { amplitudeSpectrum, combinedSpectrum } from "../../../calibration/signal/spectrum.js";
import { extremesOf } from "../../../calibration/signal/statistics.js";
import type { Envelope } from "../../contract/project.js";
import type { CursorStatistics, ReviewInput, Spectra, Spectrogram, Stretch } from "../../contract/review.js";
import { writeSamples } from "../../formats/csv/write.js";
import { reviewChannels } from "../../presentation/review-channels.js";
import type { Job } from "../../runtime/job.js";
import { PIECE, piecesOf, StretchReader } from "./stretch-reader.js";

const COLUMNS = 200;
const ROWS = 200;

/** Minima and maxima per pixel: from the store's pyramid where that holds, else from every sample. */
export function view({ width, ...stretch }: ReviewInput<"view">, job: Job): Envelope {
  const reader = new StretchReader(stretch, job);
  const { run, places } = reader;
  // One more sample at each end lets the line run on to the plot's edges.
  const [from, to] = [Math.max(0, reader.span[0] - 1), Math.min(run.samples, reader.span[1] + 1)];
  if (reader.isPlain) {
    const stored = job.reader().view(run, from, to, width);
    const zeroed = (side: Float32Array[]): Float32Array[] =>
      places.map((place) => {
        const values = side[place].slice();
        reader.zero(values, place, stored.from + (stored.step - 1) / 2, stored.step);
        return values;
      });
    return { ...stored, min: zeroed(stored.min), max: zeroed(stored.max) };
  }

  const step = Math.max(1, Math.floor((to - from) / width));
  const start = from - (from % step);
  const [min, max] = [0, 1].map(() => places.map(() => new Float32Array(Math.ceil((to - start) / step)).fill(NaN)));
  for (const piece of piecesOf([start, to], job)) {
    reader.read(piece).forEach((values, channel) => {
      for (let bin = Math.floor((piece[0] - start) / step); start + bin * step < piece[1]; bin++) {
        const at = start + bin * step - piece[0];
        const [low, high] = extremesOf(values.subarray(Math.max(0, at), at + step));
        if (low > high) continue;
        if (!(min[channel][bin] < low)) min[channel][bin] = low;
        if (!(max[channel][bin] > high)) max[channel][bin] = high;
      }
    });
  }
  return { from: start, step, min, max, warnings: [...reader.warnings.values()] };
}

export function csv({ path, ...stretch }: Stretch & { path: string }, job: Job): void {
  const reader = new StretchReader(stretch, job);
  function* chunks(): Generator<Float64Array[]> {
    for (const [from, to] of piecesOf(reader.span, job))
      yield [
        Float64Array.from({ length: to - from }, (_, i) => (from + i) / reader.run.rate),
        ...reader.read([from, to]),
      ];
  }
  const channels = reviewChannels(reader.run);
  writeSamples(path, [{ name: "Time", unit: "s" }, ...reader.places.map((place) => channels[place])], chunks());
}

export function statistics(stretch: Stretch, job: Job): CursorStatistics[] {
  const reader = new StretchReader(stretch, job);
  const totals = reader.places.map(() => ({ running: new RunningStatistics(), first: NaN, last: NaN }));
  for (const piece of piecesOf(reader.span, job)) {
    reader.read(piece).forEach((values, channel) => {
      totals[channel].running.add(values);
      if (piece[0] === reader.span[0]) totals[channel].first = values[0];
      totals[channel].last = values[values.length - 1];
    });
  }
  return totals.map(({ running, ...ends }) => ({ ...running.result(reader.run.rate), ...ends }));
}

export function spectra(stretch: Stretch, job: Job): Spectra {
  const reader = new StretchReader(stretch, job);
  const powers: Float64Array[] = [];
  const counts = reader.places.map(() => 0);
  let resolution = 0;
  for (const piece of piecesOf(reader.span, job)) {
    reader.read(piece).forEach((values, channel) => {
      const spectrum = amplitudeSpectrum(values, reader.run.rate);
      const power = (powers[channel] ??= new Float64Array(spectrum.amplitudes.length));
      spectrum.amplitudes.forEach((amplitude, k) => (power[k] += amplitude ** 2));
      if (values.some(Number.isFinite)) counts[channel]++;
      resolution = spectrum.resolution;
    });
  }
  return { resolution, amplitudes: powers.map((power, i) => power.map((sum) => Math.sqrt(sum / counts[i]) || 0)) };
}

/** In a long window each column looks at a few segments about its own time, so the cost does not grow with the run. */
export function spectrogram({ highest: wanted, ...stretch }: ReviewInput<"spectrogram">, job: Job): Spectrogram {
  const reader = new StretchReader(stretch, job);
  const { rate } = reader.run;
  const [from, to] = reader.span;
  const highest = Math.min(wanted, rate / 2);
  const segment = 2 ** Math.max(4, Math.round(Math.log2(Math.min((ROWS * rate) / highest, (to - from) / 8, 32768))));
  const length = Math.min(to - from, Math.max(segment, Math.min(4 * segment, Math.ceil((to - from) / COLUMNS))));
  const whole = to - from <= PIECE ? reader.read(reader.span) : undefined;

  const columns = Array.from({ length: COLUMNS }, (_, column) => {
    job.progress(column / COLUMNS);
    const at = Math.round(
      Math.max(0, Math.min(to - from - length, ((column + 0.5) * (to - from)) / COLUMNS - length / 2)),
    );
    const values =
      whole?.map((channel) => channel.subarray(at, at + length)) ?? reader.read([from + at, from + at + length]);
    // The edges of a gap would pass for a burst of every frequency.
    const lost = values.flatMap(gapsIn).reduce((sum, [start, end]) => sum + end - start, 0);
    if (lost > 0.01 * length * values.length) return new Float32Array(ROWS).fill(NaN);
    const { amplitudes, resolution } = combinedSpectrum(values, rate, segment);
    const entry = (row: number): number => Math.round((row * highest) / ROWS / resolution);
    return Float32Array.from(
      { length: ROWS },
      (_, row) => extremesOf(amplitudes.subarray(entry(row), Math.max(entry(row) + 1, entry(row + 1))))[1],
    );
  });
  return { highest, columns };
}
