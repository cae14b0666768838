import { runSection, type SectionState, sectionsOf } from "../../calibration/signal/filters.js";

/** Far below any force. A state that decays past it would become subnormal, and slow every step down. */
const NEGLIGIBLE = 1e-100;

/** A fourth-order Butterworth low-pass that takes a signal block by block. It lags by about 0.4 / cutoff seconds. */
export class RunningLowPass {
  readonly #sections;
  /** Of each section; none until the first sample, and after a gap. */
  #states: (SectionState | undefined)[] = [];

  constructor(cutoff: number, rate: number) {
    this.#sections = sectionsOf({ kind: "low-pass", cutoff }, rate);
  }

  /** The next block starts as if the signal had always stood at its first value. */
  restart(): void {
    this.#states = [];
  }

  /** A filtered copy. */
  filter(values: Float64Array): Float64Array {
    const samples = values.slice();
    if (samples.length === 0) return samples;
    this.#states = this.#sections.map((section, i): SectionState | undefined => {
      const [near, far] = runSection(samples, section, this.#states[i]);
      if (!Number.isFinite(near)) return undefined;
      return Math.abs(near) + Math.abs(far) < NEGLIGIBLE ? [0, 0] : [near, far];
    });
    return samples;
  }
}
