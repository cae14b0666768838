/** Several to a pixel on any screen, so that whole columns can be merged to fit it. */
const COLUMNS = 4096;

/** The latest `span` samples of one channel, as the minimum and maximum of each few in turn. */
export class Trace {
  readonly #samplesPerColumn: number;
  /** Rings, with room for the part of a pixel that sticks out of the span. */
  readonly #min = new Float32Array(2 * COLUMNS);
  readonly #max = new Float32Array(2 * COLUMNS);
  #samples = 0;

  constructor(private readonly span: number) {
    this.#samplesPerColumn = Math.ceil(span / COLUMNS);
  }

  add(values: Float64Array): void {
    const size = this.#samplesPerColumn;
    for (let i = 0; i < values.length;) {
      const filled = (this.#samples + i) % size;
      const column = Math.floor((this.#samples + i) / size) % this.#min.length;
      let low = filled === 0 ? Infinity : this.#min[column];
      let high = filled === 0 ? -Infinity : this.#max[column];
      for (const end = Math.min(values.length, i + size - filled); i < end; i++) {
        if (values[i] < low) low = values[i];
        if (values[i] > high) high = values[i];
      }
      this.#min[column] = low;
      this.#max[column] = high;
    }
    this.#samples += values.length;
  }

  /** Moves on by `count` lost samples, at a cost that does not grow with them. */
  skip(count: number): void {
    const end = Math.ceil((this.#samples + count) / this.#samplesPerColumn);
    const first = Math.max(end - this.#min.length, Math.ceil(this.#samples / this.#samplesPerColumn));
    for (let column = first; column < end; column++) {
      this.#min[column % this.#min.length] = Infinity;
      this.#max[column % this.#max.length] = -Infinity;
    }
    this.#samples += count;
  }

  /**
   * About `width` pixels at most; `start` and `step` are in samples, `start` counted from the latest. A sample stays in
   * the same pixel as the picture scrolls, so the picture does not shimmer.
   */
  view(width: number): { start: number; step: number; min: Float32Array; max: Float32Array } {
    const merged = Math.ceil(this.span / this.#samplesPerColumn / width);
    const step = merged * this.#samplesPerColumn;
    const first = Math.floor(Math.max(0, this.#samples - this.span) / step);
    const columns = Math.ceil(this.#samples / this.#samplesPerColumn);
    const min = new Float32Array(Math.ceil(this.#samples / step) - first);
    const max = new Float32Array(min.length);
    for (let pixel = 0, column = first * merged; pixel < min.length; pixel++) {
      let [low, high] = [Infinity, -Infinity];
      for (const end = Math.min(columns, column + merged); column < end; column++) {
        low = Math.min(low, this.#min[column % this.#min.length]);
        high = Math.max(high, this.#max[column % this.#max.length]);
      }
      min[pixel] = low <= high ? low : NaN;
      max[pixel] = low <= high ? high : NaN;
    }
    return { start: first * step - this.#samples + 1, step, min, max };
  }
}
