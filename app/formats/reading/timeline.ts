import { TimeBase } from "./time-base.js";

const FILL_ROWS = 16_384;

/** Puts a table's rows at their places in time: a row that its time or counter column skips becomes NaN. */
export class Timeline {
  readonly base: TimeBase;
  /** Samples that the time column skips. */
  missing = 0;
  /** Rows with no time, which are left out. */
  untimed = 0;
  /** Where the first gap is, for a message. */
  firstGap = "";
  private rows = 0;
  private lastCount = NaN;
  private wrapped = 0;

  constructor(
    head: Float64Array,
    private readonly isCounter: boolean,
    private readonly place: (row: number) => string,
  ) {
    this.base = new TimeBase(this.unwrap(head.filter(Number.isFinite)), (row) => place(row + this.untimed));
    this.lastCount = NaN;
    this.wrapped = 0;
  }

  /** The blocks that one chunk of channels makes. */
  *arrange(times: Float64Array, channels: Float64Array[]): Generator<Float64Array[]> {
    if (hasHoles(times)) {
      const timed = times.filter(Number.isFinite);
      channels = channels.map((values) => values.filter((_, i) => Number.isFinite(times[i])));
      this.untimed += times.length - timed.length;
      times = timed;
    }
    let from = 0;
    for (const { before, missing } of this.base.advance(this.unwrap(times))) {
      if (before > from) yield channels.map((values) => values.subarray(from, before));
      this.firstGap ||= this.place(this.rows + this.untimed + before);
      this.missing += missing;
      for (let left = missing; left > 0; left -= FILL_ROWS) {
        yield channels.map(() => new Float64Array(Math.min(left, FILL_ROWS)).fill(NaN));
      }
      from = before;
    }
    if (times.length > from) yield channels.map((values) => values.subarray(from));
    this.rows += times.length;
  }

  /** A device's counter wraps around at a power of two. */
  private unwrap(times: Float64Array): Float64Array {
    if (!this.isCounter) return times;
    return times.map((count) => {
      const modulus = count < this.lastCount ? 2 ** Math.ceil(Math.log2(this.lastCount + 1)) : 0;
      if (modulus >= 256 && count + modulus - this.lastCount < modulus / 8) this.wrapped += modulus;
      this.lastCount = count;
      return count + this.wrapped;
    });
  }
}

function hasHoles(times: Float64Array): boolean {
  for (let i = 0; i < times.length; i++) if (!Number.isFinite(times[i])) return true;
  return false;
}
