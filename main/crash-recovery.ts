/**
 * How long to wait, in ms, before reloading a page that has crashed. The engine records on meanwhile, so a page that
 * keeps crashing is retried ever more slowly and takes no time from the port.
 */
export function reloadDelay(crashTimes: readonly number[], now: number): number {
  const recent = crashTimes.filter((time) => now - time < 60_000).length;
  return Math.min(30_000, 250 * 4 ** Math.max(0, recent - 1));
}
