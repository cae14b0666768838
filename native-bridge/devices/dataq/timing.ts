import type { DataqSettings } from "./settings.js";

/** Hz; every rate is this over a whole number. */
export const DATAQ_CLOCK = 60_000_000;
const LARGEST_DIVISOR = 65535;

export function decimates({ driver }: Pick<DataqSettings, "driver">): boolean {
  return driver === "di-2108" || driver === "di-4108";
}

export function smallestDivisor({ driver }: Pick<DataqSettings, "driver">): number {
  return driver === "di-1100" ? 1500 : 375;
}

export interface DataqTiming {
  /** The arguments of the commands `srate` and `dec`. */
  divisor: number;
  decimation: number;
  /** The scans per second that they give. */
  rate: number;
}

/** The setting nearest to the wanted rate, with no more decimation than it needs. */
export function dataqTiming(settings: DataqSettings): DataqTiming {
  const clock = DATAQ_CLOCK / (settings.sharedRate ? settings.channels.length : 1);
  const ticks = clock / settings.rate;
  const decimation = decimates(settings) ? Math.ceil(ticks / LARGEST_DIVISOR) : 1;
  const divisor = Math.max(smallestDivisor(settings), Math.round(ticks / decimation));
  return { divisor, decimation, rate: clock / (divisor * decimation) };
}
