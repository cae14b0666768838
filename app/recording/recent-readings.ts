import { type Readings, sliceReadings } from "../../native-bridge/devices/decoder.js";
import type { RawBlock } from "../../native-bridge/store/run.js";

/** The latest readings of a link, for what looks back in time. Samples are numbered from when the link opened. */
export class RecentReadings {
  /** The number of the next sample to come. */
  end = 0;
  #parts: { from: number; readings: Readings }[] = [];
  /** Parts before this one are too old. They are dropped many at a time. */
  #oldest = 0;

  /** At least `keep` samples from before the latest part are kept. */
  constructor(public keep: number) {}

  add(readings: Readings): void {
    const { length } = readings.block[0];
    if (length === 0) return;
    this.#parts.push({ from: this.end, readings });
    while ((this.#parts[this.#oldest + 1]?.from ?? Infinity) < this.end - this.keep) this.#oldest++;
    if (this.#oldest > this.#parts.length / 8) [this.#parts, this.#oldest] = [this.#parts.slice(this.#oldest), 0];
    this.end += length;
  }

  /** As much as is still held of the samples `from` up to but not including `to`. */
  between(from: number, to = this.end): Readings[] {
    const found: Readings[] = [];
    for (let i = this.#parts.length - 1; i >= 0 && from < to; i--) {
      const part = this.#parts[i];
      if (part.from < to) found.push(sliceReadings(part.readings, Math.max(0, from - part.from), to - part.from));
      if (part.from <= from) break;
    }
    return found.reverse();
  }
}

export function joinReadings(parts: Readings[], inputs: number): RawBlock {
  const length = parts.reduce((sum, { block }) => sum + block[0].length, 0);
  const joined = Array.from({ length: inputs }, () => new Float64Array(length));
  let at = 0;
  for (const { block } of parts) {
    block.forEach((values, input) => joined[input].set(values, at));
    at += block[0].length;
  }
  return joined;
}
