import type { DataqSettings } from "./settings.js";

/** Hz; every rate is this over a whole number. */
export const DATAQ_CLOCK = 60_000_000;
export const LARGEST_DIVISOR = 65535;
/** Bytes. The unit sends nothing until a packet is full. */
export const SMALLEST_PACKET = 16;
/** So many packets a second keep the live plot moving at the screen's own rate. */
export const PACKET_RATE = 100;

type Model = Pick<DataqSettings, "driver">;

export function decimates({ driver }: Model): boolean {
  return driver === "di-2108" || driver === "di-4108";
}

/** Only the DI-1100 is slowed by each further entry of a scan. */
export function smallestDivisor(settings: Pick<DataqSettings, "driver" | "sharedRate">, scanLength: number): number {
  return settings.driver === "di-1100" ? 1000 + 500 * (settings.sharedRate ? 1 : scanLength) : 375;
}

/**
 * The inputs that the unit is told to scan: the wanted ones, then spare ones up to a length of 1, 2, 4 or 8. Such a scan
 * divides every USB packet, so a packet that the computer drops takes whole scans with it and cannot rotate the axes.
 * At low rates a longer scan also fills the packets sooner.
 */
export function scanList({ channels, rate }: DataqSettings): number[] {
  const least = Math.max(channels.length, Math.min(8, (PACKET_RATE * SMALLEST_PACKET) / 2 / rate));
  const length = 2 ** Math.ceil(Math.log2(least));
  const spares = Array.from({ length }, (_, i) => length - i).filter((input) => !channels.includes(input));
  return [...channels, ...spares].slice(0, length);
}

export interface DataqTiming {
  /** The arguments of the commands `srate` and `dec`. */
  divisor: number;
  decimation: number;
  /** The scans per second that they give. */
  rate: number;
}

const scanClock = (settings: DataqSettings): number =>
  DATAQ_CLOCK / (settings.sharedRate ? scanList(settings).length : 1);

/** The setting nearest to the wanted rate, with no more decimation than it needs. */
export function dataqTiming(settings: DataqSettings): DataqTiming {
  const clock = scanClock(settings);
  const ticks = clock / settings.rate;
  const decimation = decimates(settings) ? Math.ceil(ticks / LARGEST_DIVISOR) : 1;
  const divisor = Math.round(ticks / decimation);
  return { divisor, decimation, rate: clock / (divisor * decimation) };
}

export function rateFault(settings: DataqSettings): string | undefined {
  const least = smallestDivisor(settings, scanList(settings).length);
  if (dataqTiming(settings).divisor >= least) return undefined;
  const [model, top] = [settings.driver.toUpperCase(), Math.floor(scanClock(settings) / least)];
  return `A ${model} takes at most ${top} Hz with ${settings.channels.length} channels. Lower the rate.`;
}
