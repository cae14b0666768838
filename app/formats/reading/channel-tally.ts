import type { Mark } from "../../../native-bridge/store/run.js";

const MAX_MARKS = 10_000;

/** Running figures of the channels of one recording, in the file's units. */
export class ChannelTally {
  readonly figures: { count: number; sum: number; min: number; max: number }[];
  /** Where a force is missing. */
  readonly marks: Mark[] = [];
  samples = 0;
  lost = 0;

  /** `forces` holds the indices of the channels whose holes count as lost samples. */
  constructor(
    channels: number,
    private readonly forces: number[],
  ) {
    this.figures = Array.from({ length: channels }, () => ({ count: 0, sum: 0, min: Infinity, max: -Infinity }));
  }

  /** Counts a block, and turns its infinities into NaN. */
  add(block: Float64Array[]): void {
    const holes = block.map((values, channel) => this.addChannel(values, channel));
    const length = block[0]?.length ?? 0;
    for (let i = 0; this.forces.some((channel) => holes[channel]) && i < length; i++) {
      if (this.forces.some((channel) => Number.isNaN(block[channel][i]))) this.markLost(this.samples + i);
    }
    this.samples += length;
  }

  private addChannel(values: Float64Array, channel: number): boolean {
    const figures = this.figures[channel];
    let { min, max } = figures;
    let sum = 0;
    let holes = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (Number.isFinite(value)) {
        sum += value;
        if (value < min) min = value;
        if (value > max) max = value;
      } else {
        values[i] = NaN;
        holes++;
      }
    }
    this.figures[channel] = { count: figures.count + values.length - holes, sum: figures.sum + sum, min, max };
    return holes > 0;
  }

  private markLost(sample: number): void {
    this.lost++;
    const last = this.marks.at(-1);
    if (last && (last.to === sample || this.marks.length >= MAX_MARKS)) last.to = sample + 1;
    else this.marks.push({ kind: "gap", from: sample, to: sample + 1 });
  }
}
