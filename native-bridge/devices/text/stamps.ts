import { longestGap } from "../event-list.js";
import type { TextSettings } from "./settings.js";

/** The values at which counters and clocks usually wrap around. */
const WRAPS = [
  ...Array.from({ length: 31 }, (_, i) => 2 ** (i + 2)),
  ...Array.from({ length: 9 }, (_, i) => 10 ** (i + 1)),
].sort((a, b) => a - b);

/** A time column may count seconds, milliseconds or microseconds. */
const TICKS_PER_SECOND = [1, 1e3, 1e6];

export function medianStep(stamps: number[]): number {
  const steps = stamps.slice(1).map((stamp, i) => stamp - stamps[i]);
  return steps.sort((a, b) => a - b)[(steps.length - 1) >> 1];
}

/** The unit of a time column, as the one that makes its step the most like the period at this rate. */
export function ticksPerSecond(step: number, rate: number): number {
  const misfit = (ticks: number): number => Math.abs(Math.log((step * rate) / ticks));
  return TICKS_PER_SECOND.reduce((best, ticks) => (misfit(ticks) < misfit(best) ? ticks : best));
}

/** The last decimal place that the stamps use. */
function resolution(stamps: number[]): number {
  let scale = 1;
  while (scale < 1e9 && stamps.some((stamp) => Math.abs(stamp * scale - Math.round(stamp * scale)) > 1e-3)) scale *= 10;
  return 1 / scale;
}

/** How a counter or time column advances, as learnt from a stream's opening lines. */
export class Stamps {
  /** For a time column. */
  readonly ticksPerSecond?: number;
  /** From one sample to the next, in the column's unit; and the least and most that rounding and jitter make of it. */
  private readonly step: number;
  private readonly shortest: number;
  private readonly longest: number;
  private lowest = Infinity;
  private highest = -Infinity;

  constructor(
    readonly field: number,
    opening: number[],
    private readonly settings: TextSettings,
  ) {
    const step = medianStep(opening);
    this.step = this.shortest = this.longest = step;
    if (settings.columns[field] !== "t") return;

    this.ticksPerSecond = ticksPerSecond(step, settings.rate);
    const stated = this.ticksPerSecond / settings.rate;
    const tick = resolution(opening);
    // A wrong rate must give a warning, and not a gap after every sample.
    const statedFits = Math.abs(step - stated) < Math.max(0.2 * stated, 0.99 * tick) && stated >= 0.99 * tick;
    this.step = statedFits ? stated : step;
    this.shortest = 0;
    this.longest = Math.max(1.5 * this.step, (Math.ceil(this.step / tick - 1e-6) + 0.01) * tick);
  }

  /** Call with every stamp that is believed. */
  note(stamp: number): void {
    if (stamp < this.lowest) this.lowest = stamp;
    if (stamp > this.highest) this.highest = stamp;
  }

  /** How many samples on `to` is from `from`: 1 if none is missing, NaN if it cannot follow at all. */
  between(from: number, to: number): number {
    const distance = to >= from ? to - from : this.acrossWrap(from, to);
    if (distance >= this.shortest && distance <= this.longest) return 1;
    const samples = Math.round(distance / this.step);
    return samples >= 1 && samples <= longestGap(this.settings.rate) ? samples : NaN;
  }

  private acrossWrap(from: number, to: number): number {
    const stated = this.ticksPerSecond ? undefined : this.settings.counterWrap;
    const span = Math.max(this.highest, from) - Math.min(this.lowest, to, 0);
    const wrap = stated ?? WRAPS.find((value) => value > span) ?? NaN;
    const distance = to - from + wrap;
    // Until a counter has been seen to reach its top, a long way round is more likely a device that restarted.
    const certain = stated !== undefined || span + this.step >= wrap;
    return certain || distance <= Math.min(wrap / 8, 1000 * this.step) ? distance : NaN;
  }
}
