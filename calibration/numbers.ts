// Arithmetic and constants that every folder uses.

/** Standard gravity in m/s², and so the newtons in a kilogram-force. */
export const GRAVITY = 9.80665;
export const NEWTONS_PER_LBF = 4.4482216152605;

/** Rounded to that many significant digits. */
export function significant(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** How many of `length` ordered entries come before the first for which `holds` is false. */
export function countWhile(length: number, holds: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How many of the rising `values` lie below `limit`. */
export function countBelow(values: ArrayLike<number>, limit: number): number {
  return countWhile(values.length, (i) => values[i] < limit);
}

/** (predicted − measured) / |measured|, in percent. */
export function percentError(predicted: number | null, measured: number | null): number | null {
  return predicted === null || !measured ? null : (100 * (predicted - measured)) / Math.abs(measured);
}
