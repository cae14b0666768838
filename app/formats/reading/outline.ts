import type { Outline } from "../../contract/file-report.js";

const MAX_STRETCHES = 256;

/** The least and greatest value of each channel in a few hundred equal stretches, however many samples come. */
export class OutlineBuilder {
  private stretch = 1;
  private samples = 0;
  private channels: { low: number[]; high: number[] }[];

  constructor(private readonly gains: number[]) {
    this.channels = gains.map(() => ({ low: [], high: [] }));
  }

  add(block: Float64Array[]): void {
    const length = block[0]?.length ?? 0;
    while (this.samples + length > this.stretch * MAX_STRETCHES) this.coarsen();
    const { stretch, samples } = this;
    block.forEach((values, channel) => {
      const { low, high } = this.channels[channel];
      const gain = this.gains[channel];
      for (let i = 0; i < length;) {
        const at = Math.floor((samples + i) / stretch);
        let least = low[at] ?? Infinity;
        let greatest = high[at] ?? -Infinity;
        for (const end = Math.min(length, (at + 1) * stretch - samples); i < end; i++) {
          const value = values[i] * gain;
          if (value < least) least = value;
          if (value > greatest) greatest = value;
        }
        [low[at], high[at]] = [least, greatest];
      }
    });
    this.samples += length;
  }

  finish(): Outline {
    const withGaps = (values: number[]): Float64Array =>
      Float64Array.from(values, (v) => (Number.isFinite(v) ? v : NaN));
    return {
      stretch: this.stretch,
      channels: this.channels.map(({ low, high }) => ({ low: withGaps(low), high: withGaps(high) })),
    };
  }

  private coarsen(): void {
    const merge = (values: number[], pick: (...pair: number[]) => number): number[] =>
      Array.from({ length: Math.ceil(values.length / 2) }, (_, i) => pick(...values.slice(2 * i, 2 * i + 2)));
    this.channels = this.channels.map(({ low, high }) => ({ low: merge(low, Math.min), high: merge(high, Math.max) }));
    this.stretch *= 2;
  }
}
