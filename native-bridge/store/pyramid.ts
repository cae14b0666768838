// Minima and maxima of the scaled channels over ever longer bins, so that a view costs the same on any length of run.
// It is only a cache: a tile that is missing or damaged is worked out from the level below.
import { crc32 } from "node:zlib";
import type { Warning } from "../../calibration/warnings.js";
import type { BlockTable } from "./block-table.js";
import type { Run } from "./run.js";
import { applyScaling } from "./scaling.js";
import type { Database } from "./sqlite.js";

const TILE_BINS = 256;
/** Samples per bin at each level. */
const BIN_SAMPLES = [64, 1024, 16_384, 262_144, 4_194_304];

/** Per channel. A bin that holds only gaps is NaN. */
interface Extremes<Values = Float32Array> {
  min: Values[];
  max: Values[];
}

/** Point i covers `step` samples from sample `from + i · step`. With a step of 1, min and max are the samples. */
export interface Envelope extends Extremes {
  from: number;
  step: number;
  warnings: Warning[];
}

function reduce(values: Float32Array | Float64Array, step: number, sign: 1 | -1): Float32Array {
  const reduced = new Float32Array(Math.ceil(values.length / step));
  for (let bin = 0; bin < reduced.length; bin++) {
    let best = -Infinity;
    for (let i = bin * step, end = Math.min(i + step, values.length); i < end; i++) {
      if (sign * values[i] > best) best = sign * values[i];
    }
    reduced[bin] = best === -Infinity ? NaN : sign * best;
  }
  return reduced;
}

export class Pyramid {
  readonly #blocks;
  readonly #select;
  readonly #replace;
  readonly #delete;

  constructor(database: Database, blocks: BlockTable) {
    this.#blocks = blocks;
    this.#select = database.prepare<[number, number, number], { checksum: number; data: Uint8Array }>(
      "SELECT checksum, data FROM pyramid WHERE run = ? AND level = ? AND position = ?",
    );
    this.#replace = database.prepare("REPLACE INTO pyramid VALUES (?, ?, ?, ?, ?)");
    this.#delete = database.prepare("DELETE FROM pyramid WHERE run = ?");
  }

  /** Between `width` and twice as many points for the samples `from` to `to`, or every sample where there are fewer. */
  view(run: Run, from: number, to: number, width: number): Envelope {
    const perPoint = Math.max(1, (to - from) / width);
    const level = BIN_SAMPLES.findLastIndex((samples) => samples <= perPoint);
    const binSamples = BIN_SAMPLES[level] ?? 1;
    const step = Math.floor(perPoint / binSamples) * binSamples;
    // On a multiple of the step, so that the outline does not shimmer while panning.
    const start = Math.floor(from / step) * step;
    const end = Math.min(run.samples, Math.ceil(to / step) * step);
    const warnings: Warning[] = [];
    return { from: start, step, ...this.#reduced(run, level, start, end, step, warnings), warnings };
  }

  /** For when the run's scaling has changed. */
  drop(run: Run): void {
    this.#delete.run(run.id);
  }

  /** Stores the tiles that end after sample `before` and by `upTo`; with `final`, the part-filled ones too. */
  store(run: Run, before: number, final: boolean, upTo = run.samples): void {
    BIN_SAMPLES.forEach((binSamples, level) => {
      const tileSamples = binSamples * TILE_BINS;
      if (run.samples < binSamples * 16) return;
      const end = (final ? Math.ceil : Math.floor)(upTo / tileSamples);
      for (let position = Math.floor(before / tileSamples); position < end; position++) {
        const { min, max } = this.#computeTile(run, level, position, []);
        const data = Buffer.concat([...min, ...max].map((values) => new Uint8Array(values.buffer)));
        this.#replace.run(run.id, level, position, crc32(data), data);
      }
    });
  }

  /** The bins of `level` (−1: the samples themselves), merged to `step` samples each. */
  #reduced(run: Run, level: number, from: number, to: number, step: number, warnings: Warning[]): Extremes {
    const { min, max } =
      level < 0 ? this.#samples(run, from, to, warnings) : this.#bins(run, level, from, to, warnings);
    const bins = step / (BIN_SAMPLES[level] ?? 1);
    return { min: min.map((values) => reduce(values, bins, -1)), max: max.map((values) => reduce(values, bins, 1)) };
  }

  #samples(run: Run, from: number, to: number, warnings: Warning[]): Extremes<Float64Array> {
    const raw = this.#blocks.read(run, from, to);
    warnings.push(...raw.warnings);
    const channels = applyScaling(run.scaling, raw.channels);
    return { min: channels, max: channels };
  }

  #bins(run: Run, level: number, from: number, to: number, warnings: Warning[]): Extremes {
    const first = from / BIN_SAMPLES[level];
    const end = Math.ceil(to / BIN_SAMPLES[level]);
    const allocate = (): Float32Array[] => run.channels.map(() => new Float32Array(end - first));
    const bins = { min: allocate(), max: allocate() };
    for (let position = Math.floor(first / TILE_BINS); position * TILE_BINS < end; position++) {
      const tile = this.#loadTile(run, level, position) ?? this.#computeTile(run, level, position, warnings);
      const origin = position * TILE_BINS;
      const start = Math.max(first, origin);
      for (const side of ["min", "max"] as const) {
        tile[side].forEach((values, i) =>
          bins[side][i].set(values.subarray(start - origin, end - origin), start - first),
        );
      }
    }
    return bins;
  }

  #loadTile(run: Run, level: number, position: number): Extremes | undefined {
    const stored = this.#select.get(run.id, level, position);
    if (!stored || crc32(stored.data) !== stored.checksum) return undefined;
    const values = new Float32Array(new Uint8Array(stored.data).buffer);
    const count = run.channels.length;
    const length = values.length / (2 * count);
    const side = (offset: number): Float32Array[] =>
      run.channels.map((_, i) => values.subarray((offset + i) * length, (offset + i + 1) * length));
    return { min: side(0), max: side(count) };
  }

  #computeTile(run: Run, level: number, position: number, warnings: Warning[]): Extremes {
    const tileSamples = BIN_SAMPLES[level] * TILE_BINS;
    const from = position * tileSamples;
    return this.#reduced(run, level - 1, from, Math.min(run.samples, from + tileSamples), BIN_SAMPLES[level], warnings);
  }
}
