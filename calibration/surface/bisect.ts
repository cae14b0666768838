/** The point between `low` and `high` where `isPast` turns true, to the last bit that matters. */
export function bisect(low: number, high: number, isPast: (value: number) => boolean): number {
  for (let step = 0; step < 60; step++) {
    const middle = (low + high) / 2;
    if (isPast(middle)) high = middle;
    else low = middle;
  }
  return low;
}
