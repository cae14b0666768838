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

/**
 * For `node --import`: the process ends by printing its peak resident size. On Linux, `maxRSS` starts at the size of
 * the parent, which would hide any difference below that.
 */
export const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync } from "node:fs";
  const own = () => /VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
  process.on("exit", () => console.error("peak", process.platform === "linux" ? own() : process.resourceUsage().maxRSS));
`)}`;

/** In MB, from the standard error of such a process. */
export function peakIn(stderr: string): number {
  return (Number(/peak (\d+)/.exec(stderr)?.[1]) * 1024) / 1e6;
}
