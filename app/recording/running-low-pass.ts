import { sectionsOf } from "../../calibration/signal/filters.js";

/** Far below any force. A state that decays past it would become subnormal, and slow every step down. */
const NEGLIGIBLE = 1e-100;

/** A fourth-order Butterworth low-pass that takes a signal block by block. It lags by about 0.4 / cutoff seconds. */
export class RunningLowPass {
  /** NaN until the first sample, and after a gap. */
  readonly #stages;

  constructor(cutoff: number, rate: number) {
    this.#stages = sectionsOf({ kind: "low-pass", cutoff }, rate).map((section) => ({
      ...section,
      near: NaN,
      far: NaN,
    }));
  }

  /** The next block starts as if the signal had always stood at its first value. */
  restart(): void {
    for (const stage of this.#stages) stage.near = NaN;
  }

  /** A filtered copy. */
  filter(values: Float64Array): Float64Array {
    const samples = values.slice();
    if (samples.length === 0) return samples;
    for (const stage of this.#stages) {
      const { b0, b1, b2, a1, a2 } = stage;
      let { near, far } = stage;
      if (!Number.isFinite(near)) [near, far] = [(1 - b0) * samples[0], (b2 - a2) * samples[0]];
      for (let i = 0; i < samples.length; i++) {
        const input = samples[i];
        const output = b0 * input + near;
        near = b1 * input - a1 * output + far;
        far = b2 * input - a2 * output;
        samples[i] = output;
      }
      [stage.near, stage.far] = Math.abs(near) + Math.abs(far) < NEGLIGIBLE ? [0, 0] : [near, far];
    }
    return samples;
  }
}
