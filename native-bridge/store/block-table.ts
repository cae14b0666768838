import { type Warning, warning } from "../../calibration/warnings.js";
import { decodeBlock, encodeBlock, type StoredBlock } from "./block-codec.js";
import type { RawBlock, Run } from "./run.js";
import { type Database, sqliteCode } from "./sqlite.js";

/** Every block but a run's last holds this many samples. The last is rewritten as it grows, so slow rates waste no disk. */
export const BLOCK_SAMPLES = 4096;

export interface Samples {
  /** One array per channel (or raw input). A damaged block reads as NaN. */
  channels: Float64Array[];
  /** One `corrupt-block` warning for each damaged block. */
  warnings: Warning[];
}

function damageWarning(run: Run, position: number, samples: number): Warning {
  const first = position * BLOCK_SAMPLES;
  const seconds = (sample: number): string => (sample / run.rate).toFixed(3);
  return warning(
    "corrupt-block",
    `Stored block ${position} of run "${run.name}" is corrupt: ${samples} samples, from ${seconds(first)} s to ` +
      `${seconds(first + samples)} s, read as a gap.`,
  );
}

/** The raw readings of every run. */
export class BlockTable {
  readonly #select;
  readonly #replace;

  constructor(database: Database) {
    this.#select = database.prepare<[number, number], StoredBlock>(
      "SELECT encoding, places, checksum, data FROM blocks WHERE run = ? AND position = ?",
    );
    this.#replace = database.prepare(
      "REPLACE INTO blocks VALUES (@run, @position, @encoding, @places, @checksum, @data)",
    );
  }

  #load(run: Run, position: number): Float64Array | undefined {
    try {
      const stored = this.#select.get(run.id, position);
      return stored && decodeBlock(stored);
    } catch (error) {
      if (sqliteCode(error).startsWith("SQLITE_CORRUPT")) return undefined;
      throw error;
    }
  }

  /** The samples `from` up to but not including `to`, both within the run. */
  read(run: Run, from: number, to: number): Samples {
    const inputs = run.scaling.zero.length;
    const channels = Array.from({ length: inputs }, () => new Float64Array(to - from));
    const warnings: Warning[] = [];
    for (let at = from; at < to;) {
      const position = Math.floor(at / BLOCK_SAMPLES);
      const first = position * BLOCK_SAMPLES;
      const end = Math.min(to, first + BLOCK_SAMPLES);
      const values = this.#load(run, position);
      // A block may have grown since `run` was read, so its own length counts.
      const length = (values?.length ?? 0) / inputs;
      if (values && length >= end - first) {
        channels.forEach((channel, input) => {
          const start = input * length - first;
          channel.set(values.subarray(start + at, start + end), at - from);
        });
      } else {
        for (const channel of channels) channel.fill(NaN, at - from, end - from);
        warnings.push(damageWarning(run, position, Math.min(BLOCK_SAMPLES, run.samples - first)));
      }
      at = end;
    }
    return { channels, warnings };
  }

  /** Stores `raw` behind the run's present samples. Call it within a transaction. */
  append(run: Run, raw: RawBlock): void {
    const end = run.samples + raw[0].length;
    for (let at = run.samples; at < end;) {
      const position = Math.floor(at / BLOCK_SAMPLES);
      const first = position * BLOCK_SAMPLES;
      const length = Math.min(BLOCK_SAMPLES, end - first);
      const values = new Float64Array(length * raw.length);
      this.read(run, first, at).channels.forEach((earlier, input) => {
        values.set(earlier, input * length);
        values.set(
          raw[input].subarray(at - run.samples, first + length - run.samples),
          input * length + earlier.length,
        );
      });
      this.#replace.run({ run: run.id, position, ...encodeBlock(values) });
      at = first + length;
    }
  }
}
