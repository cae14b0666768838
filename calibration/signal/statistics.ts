export function quantile(values: ArrayLike<number>, fraction: number): number {
  const sorted = Float64Array.from(values).sort();
  const place = fraction * (sorted.length - 1);
  return (sorted[Math.floor(place)] + sorted[Math.ceil(place)]) / 2;
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

export function meanOf(values: ArrayLike<number>, from = 0, to = values.length): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += values[i];
  return sum / (to - from);
}

export function varianceOf(values: ArrayLike<number>, from = 0, to = values.length): number {
  const mean = meanOf(values, from, to);
  let sum = 0;
  for (let i = from; i < to; i++) sum += (values[i] - mean) ** 2;
  return sum / (to - from);
}

export function extremesOf(values: ArrayLike<number>): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < min) min = values[i];
    if (values[i] > max) max = values[i];
  }
  return [min, max];
}

export function indexOfLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

export function distance(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

/** The value at a fractional index, on the straight line through the two nearest entries. */
export function valueAt(values: ArrayLike<number>, index: number): number {
  const i = Math.max(0, Math.min(values.length - 2, Math.floor(index)));
  return values[i] + (index - i) * (values[i + 1] - values[i]);
}

/** The least-squares line through the points: its slope, and how far each point lies above it. */
export function fitLine(xs: ArrayLike<number>, ys: ArrayLike<number>): { slope: number; residuals: number[] } {
  // Counted from the first, so that small steps in large values, such as times of day, keep their digits.
  const rises = Array.from(ys, (y) => y - ys[0]);
  const [meanX, meanRise] = [meanOf(xs), meanOf(rises)];
  const slope = meanOf(rises.map((rise, i) => (xs[i] - meanX) * (rise - meanRise))) / varianceOf(xs);
  return { slope, residuals: rises.map((rise, i) => rise - meanRise - slope * (xs[i] - meanX)) };
}
