// How much each line of a measured response counts in a fit.
import { type Complex, squaredSize } from "../../complex.js";
import { countBelow } from "../../numbers.js";
import type { Line } from "./modal-model.js";

/** Even a clean line is off by about this share of the response around it. */
const FLOOR = 0.03;

/** The RMS size of the response within a tenth of each frequency. */
export function envelopeOf(frequencies: number[], values: Complex[]): number[] {
  // The window slides with no subtraction, or the huge values near 0 Hz and at the hammer's nulls would swamp the rest.
  // Its sum is in two parts: `tails[from]` up to `pivot`, and `head` from there on.
  const squares = values.map(squaredSize);
  const tails = new Float64Array(values.length + 1);
  let [pivot, end, head] = [0, 0, 0];
  return frequencies.map((hertz, k) => {
    const from = Math.max(0, Math.min(k - 2, countBelow(frequencies, 0.9 * hertz)));
    const to = Math.min(values.length, Math.max(k + 3, countBelow(frequencies, 1.1 * hertz)));
    while (end < to) head += squares[end++];
    if (from >= pivot) {
      for (let i = to - 1; i >= from; i--) tails[i] = tails[i + 1] + squares[i];
      [pivot, head] = [to, 0];
    }
    return Math.sqrt((tails[from] + head) / (to - from));
  });
}

export function lineOf(hertz: number, [re, im]: Complex, noise: number, envelope: number): Line {
  return { hertz, re, im, weight: 1 / (noise ** 2 + (FLOOR * envelope) ** 2) };
}
