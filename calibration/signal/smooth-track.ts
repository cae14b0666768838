/**
 * Smooths evenly spaced values with a moving straight line, and fills those that are NaN. The line's reach is the one
 * that best predicts values it has not seen: the whole track for a steady spindle, a few values for a wandering one.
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

  /** Neighbouring values share noise, so a blind estimate leaves out both neighbours as well. */
  const lineAt = (i: number, reach: number, blind: boolean): number => {
    const [from, to] = [Math.max(0, i - reach), Math.min(length, i + reach + 1)];
    const [skipFrom, skipTo] = blind ? [Math.max(0, i - 1), Math.min(length, i + 2)] : [0, 0];
    const over = (sum: Float64Array): number => sum[to] - sum[from] - sum[skipTo] + sum[skipFrom];
    const count = over(counts);
    if (count < 2) return reach < length ? lineAt(i, 2 * reach, blind) : over(ys) / count;
    const [x, y] = [over(xs) / count, over(ys) / count];
    return y + ((i - x) * (over(xys) / count - x * y)) / (over(xxs) / count - x * x);
  };
  const errorOf = (reach: number): number => {
    let error = 0;
    for (let i = 0; i < length; i += Math.ceil(length / 200)) error += (values[i] - lineAt(i, reach, true)) ** 2 || 0;
    return error;
  };

  let best = length;
  let least = 0.7 * errorOf(length);
  for (let reach = 2; reach < length / 2; reach *= 2) {
    const error = errorOf(reach);
    if (error < least) [best, least] = [reach, error];
  }
  return values.map((_, i) => lineAt(i, best, false));
}
