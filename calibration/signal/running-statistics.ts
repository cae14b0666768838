/** Of the samples that are not lost; NaN if all are. */
export interface SignalStatistics {
  mean: number;
  /** About zero, not about the mean. */
  rms: number;
  min: number;
  max: number;
  /** The integral over time: N·s for a force. */
  impulse: number;
  /** How many samples were lost, and so left out. */
  missing: number;
}

/** Gathers the statistics of a signal that comes a piece at a time. */
export class RunningStatistics {
  #count = 0;
  #missing = 0;
  #sum = 0;
  #squares = 0;
  #min = Infinity;
  #max = -Infinity;

  add(samples: Float64Array): void {
    let [count, sum, squares, min, max] = [0, 0, 0, this.#min, this.#max];
    for (let i = 0; i < samples.length; i++) {
      const value = samples[i];
      if (Number.isNaN(value)) continue;
      count++;
      sum += value;
      squares += value * value;
      if (value < min) min = value;
      if (value > max) max = value;
    }
    this.#count += count;
    this.#missing += samples.length - count;
    this.#sum += sum;
    this.#squares += squares;
    [this.#min, this.#max] = [min, max];
  }

  result(rate: number): SignalStatistics {
    const known = (value: number): number => (this.#count > 0 ? value : NaN);
    return {
      mean: this.#sum / this.#count,
      rms: Math.sqrt(this.#squares / this.#count),
      min: known(this.#min),
      max: known(this.#max),
      impulse: known(this.#sum / rate),
      missing: this.#missing,
    };
  }
}
