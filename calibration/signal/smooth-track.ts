/**
 * Smooths evenly spaced values with a moving straight line, and fills those that are NaN. The line reaches as far as it
 * can while leaving only noise behind: the whole track for a steady spindle, a few values for a wandering one.
 */
export function smoothTrack(values: Float64Array): Float64Array {
  const { length } = values;
  const sums = Array.from({ length: 5 }, () => new Float64Array(length + 1));
  const [counts, xs, xxs, ys, xys] = sums;
  for (let i = 0; i < length; i++) {
    const known = Number.isNaN(values[i]) ? 0 : 1;
    const value = known ? values[i] : 0;
    counts[i + 1] = counts[i] + known;
    xs[i + 1] = xs[i] + known * i;
    xxs[i + 1] = xxs[i] + known * i * i;
    ys[i + 1] = ys[i] + value;
    xys[i + 1] = xys[i] + value * i;
  }

  const lineAt = (i: number, reach: number): number => {
    const [from, to] = [Math.max(0, i - reach), Math.min(length, i + reach + 1)];
    const over = (sum: Float64Array): number => sum[to] - sum[from];
    const count = over(counts);
    if (count < 2) return reach < length ? lineAt(i, 2 * reach) : over(ys) / count;
    const [x, y] = [over(xs) / count, over(ys) / count];
    return y + ((i - x) * (over(xys) / count - x * y)) / (over(xxs) / count - x * x);
  };
  const meanSquare = (valueOf: (i: number) => number): number => {
    let [sum, count] = [0, 0];
    for (let i = 0; i < length; i += Math.ceil(length / 400)) {
      const value = valueOf(i);
      if (Number.isNaN(value)) continue;
      sum += value * value;
      count++;
    }
    return sum / count;
  };

  // Third differences hold the noise and next to none of the wander. Neighbours share a quarter of their noise.
  const noise = meanSquare((i) => values[i + 3] - 3 * values[i + 2] + 3 * values[i + 1] - values[i]) / 12.5;
  const allowed = noise * (1.1 + 3 / Math.sqrt(Math.min(length, 400)));
  for (let reach = length; reach >= 2; reach >>= 1) {
    if (!(meanSquare((i) => values[i] - lineAt(i, reach)) > allowed)) return values.map((_, i) => lineAt(i, reach));
  }
  return values.map((value, i) => (Number.isNaN(value) ? lineAt(i, 2) : value));
}
