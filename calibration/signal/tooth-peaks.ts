import { extremesOf, indexOfLargest, valueAt } from "./statistics.js";

/** By how many entries `cycles` must be turned back to match `reference` best: cycles[k + shift] ≈ reference[k]. */
export function matchingShift(cycles: Float64Array[], reference: Float64Array[]): number {
  const { length } = cycles[0];
  const agreement = new Float64Array(length);
  cycles.forEach((cycle, axis) => {
    for (let shift = 0; shift < length; shift++) {
      for (let k = 0; k < length; k++) agreement[shift] += cycle[(k + shift) % length] * reference[axis][k];
    }
  });
  return indexOfLargest(agreement);
}

export function turnedBack(cycle: Float64Array, shift: number): Float64Array {
  return cycle.map((_, k) => cycle[(k + shift) % cycle.length]);
}

/** The entry of a cycle of force sizes where one tooth hands over to the next: where all teeth together push least. */
export function toothBoundary(cycle: Float64Array, flutes: number): number {
  const pitch = cycle.length / flutes;
  const folded = new Float64Array(Math.ceil(pitch));
  for (let k = 0; k < folded.length; k++) {
    for (let tooth = 0; tooth < flutes; tooth++) folded[k] -= cycle[Math.round(k + tooth * pitch) % cycle.length];
  }
  return indexOfLargest(folded);
}

export interface ToothPeaks {
  /** The middle of each revolution, s. */
  times: number[];
  /** Per tooth in the order they cut, then per revolution; NaN where a sample was lost. */
  peaks: number[][];
}

/** The largest `force` in each tooth's share of every revolution. The first tooth begins `start` of a turn in. */
export function toothPeaks(
  force: Float64Array,
  rate: number,
  { revolutionTimes, flutes, start }: { revolutionTimes: Float64Array; flutes: number; start: number },
): ToothPeaks {
  const count = Math.max(0, Math.floor(revolutionTimes.length - 1 - start));
  const timeAt = (turns: number): number => valueAt(revolutionTimes, start + turns);
  const peakOf = (revolution: number, tooth: number): number => {
    const [from, to] = [tooth, tooth + 1].map((edge) =>
      Math.max(0, Math.round(rate * timeAt(revolution + edge / flutes))),
    );
    const pass = force.subarray(from, to);
    return pass.length === 0 || pass.includes(NaN) ? NaN : extremesOf(pass)[1];
  };
  return {
    times: Array.from({ length: count }, (_, k) => timeAt(k + 0.5)),
    peaks: Array.from({ length: flutes }, (_, tooth) => Array.from({ length: count }, (_, k) => peakOf(k, tooth))),
  };
}
