/** One measured figure. Every `*.bench.ts` default-exports `() => Promise<Figure[]>`. */
export interface Figure {
  name: string;
  value: number;
  unit: string;
  atLeast?: number;
  atMost?: number;
  /** The absolute numbers behind a ratio. */
  detail?: string;
}

/** The median duration of `work` in ms, after one unmeasured call that lets the compiler warm up. */
export async function medianTime(work: () => unknown, repeats = 5): Promise<number> {
  await work();
  const times: number[] = [];
  for (let i = 0; i < repeats; i++) {
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[repeats >> 1];
}
