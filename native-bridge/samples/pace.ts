// How a counter or clock advances, as its first stamps show.
import { sum } from "../../calibration/numbers.js";
import { fitLine } from "../../calibration/signal/statistics.js";

/** A clock with no stated unit may count seconds, milliseconds, microseconds or nanoseconds. */
const TICKS_PER_SECOND = [1, 1e3, 1e6, 1e9];
/** A computer takes rows from a port in bursts, which are seldom longer than this. */
const SHORT_BURST = 64;

/** All in the unit of the stamps. */
export interface Pace {
  /** From one sample to the next; not above 0 if the stamps do not rise. */
  step: number;
  /** The last digit that the stamps use. */
  tick: number;
  /** The tick, if rounding to it makes the steps unequal; else 0. */
  rounding: number;
  /** How far jitter or bursts usually move a stamp. */
  scatter: number;
  /** Hardly a stamp comes early, so each step can be taken at its word. */
  steady: boolean;
}

const stepsOf = (stamps: number[]): number[] => stamps.slice(1).map((stamp, i) => stamp - stamps[i]);
const isMultiple = (time: number, unit: number, within = 1e-4): boolean =>
  Math.abs(time / unit - Math.round(time / unit)) < within;

/** The value that this share of them lies below; NaN for none. */
export function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor((values.length - 1) * share)] ?? NaN;
}

/** More often than any wrap explains. */
const fallsOften = (steps: number[]): boolean =>
  steps.filter((step) => step < 0).length > Math.max(2, 0.3 * steps.length);

/** Whether at least half of the steps are one. */
export const countsByOne = (stamps: number[]): boolean =>
  stepsOf(stamps).filter((step) => step === 1).length * 2 >= stamps.length - 1;

/** Whether these may be a clock's: they rise, however seldom, and fall only to start again. */
export function advances(stamps: number[]): boolean {
  const steps = stepsOf(stamps);
  return steps.filter((step) => step > 0).length > 2 * steps.filter((step) => step < 0).length;
}

/** The unit of a clock, as the one that makes its step the most like the period at this rate. */
export function ticksPerSecond(step: number, rate: number): number {
  const misfit = (ticks: number): number => Math.abs(Math.log((step * rate) / ticks));
  return TICKS_PER_SECOND.reduce((best, ticks) => (misfit(ticks) < misfit(best) ? ticks : best));
}

/** Whether these stamps stand still for a second at a time. `unit` is theirs in s, if it is known. */
export function countsWholeSeconds(stamps: number[], rate: number, unit?: number): boolean {
  const ticks = new Set(stamps).size;
  if (ticks * 2 > stamps.length || ticks === 0) return false;
  return unit
    ? stamps.every((stamp) => isMultiple(stamp * unit, 1))
    : stamps.every(Number.isInteger) && (ticks <= 2 || ticksPerSecond((ticks - 2) / stamps.length, rate) === 1);
}

/** A counter rises by one; a clock rises steadily by anything else. A force does neither for long. */
export function stampKind(values: number[]): "n" | "t" | undefined {
  const steps = stepsOf(values);
  const step = quantile(steps, 0.5);
  if (!(step > 0)) return undefined;
  const count = (test: (other: number) => boolean): number => steps.filter(test).length;
  // A millisecond clock at 1 kHz also rises by one, but now and then stands still.
  if (count((other) => other === 1) >= 0.9 * steps.length && count((other) => other === 0) < 2) return "n";
  return count((other) => other >= 0.49 * step && other <= 2.01 * step) >= 0.9 * steps.length ? "t" : undefined;
}

/** The last digit kept by six significant digits, which is how DynoWare and C's `%g` write time. */
const sixthDigit = (time: number): number => 10 ** (Math.floor(Math.log10(Math.abs(time))) - 5);

/** How coarsely these times may have been rounded by a format that keeps a number of significant digits. */
export function significance(times: number[]): number {
  const largest = Math.max(Math.abs(times[0]), Math.abs(times[times.length - 1]));
  const sixDigits = times.every((time) => time === 0 || isMultiple(time, sixthDigit(time), 1e-9))
    ? sixthDigit(largest)
    : 0;
  const single = times.every((time) => Math.fround(time) === time) ? 2 ** (Math.floor(Math.log2(largest)) - 23) : 0;
  return Math.max(sixDigits, single);
}

function decimalTick(stamps: number[]): number {
  // Seconds since 1970 carry an error of their own in the seventh decimal.
  const noise = Math.abs(stamps[0]) * 2 ** -51;
  const fits = (unit: number): boolean =>
    stamps.every(
      (stamp) => Math.abs(stamp - Math.round(stamp / unit) * unit) < Math.max(1e-4 * unit, Math.min(noise, unit / 100)),
    );
  return [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6].find(fits) ?? 0;
}

/** The longest stretch with no step outside these bounds. */
function longestStretch(stamps: number[], least: number, most: number): number[] {
  let [from, best] = [0, [0, 0]];
  for (let i = 1; i <= stamps.length; i++) {
    const step = stamps[i] - stamps[i - 1];
    if (step >= least && step <= most) continue;
    if (i - from > best[1] - best[0]) best = [from, i];
    from = i;
  }
  return stamps.slice(best[0], best[1]);
}

/** The step of an even clock whose rounding alone makes its steps unequal, as 800 Hz in whole milliseconds. */
function roundedStep(stamps: number[], median: number, tick: number): number | undefined {
  const stretch = longestStretch(stamps, 0, median + 2.01 * tick);
  const unequal = stepsOf(stretch).filter((step) => !(Math.abs(step - median) <= 0.4 * median && median > 0)).length;
  if (unequal < 3 || stretch.length < stamps.length / 4) return undefined;
  const { slope, residuals } = fitLine([...stretch.keys()], stretch);
  const worst = Math.max(...residuals.map(Math.abs)) / tick;
  // An Arduino's `millis()` is itself up to a tick behind.
  const lagging = stretch.length >= 500 && Math.abs(slope / tick - Math.round(slope / tick)) > 0.05 && worst <= 1.3;
  return slope > 0 && (worst <= 0.65 || lagging) ? slope : undefined;
}

/** The mean step over long stretches, which neither bursts nor one gap disturb. */
function overallStep(steps: number[]): number {
  const times = [0];
  for (const step of steps) times.push(times[times.length - 1] + step);
  const lag = Math.ceil(steps.length / 4);
  const rough = quantile(
    times.slice(lag).map((time, i) => (time - times[i]) / lag),
    0.5,
  );
  const whole = times[steps.length] / steps.length;
  return rough > 0 && Math.abs(whole - rough) * steps.length > 4 * quantile(steps, 0.995) ? rough : whole;
}

export function counterPace(stamps: number[]): Pace {
  const steps = stepsOf(stamps);
  // Where most lines are lost, the usual step is no longer one sample's.
  const step =
    quantile(steps, 0.5) > 0 && !fallsOften(steps)
      ? quantile(
          steps.filter((each) => each > 0),
          0.1,
        )
      : NaN;
  return { step, tick: 0, rounding: 0, scatter: 0, steady: true };
}

/** `period` is the step that the stated rate asks for, in s; `unit` is the stamps' unit in s, if it is known. */
export function clockPace(stamps: number[], period?: number, unit?: number): Pace {
  const all = stepsOf(stamps);
  const median = quantile(all, 0.5);
  if (!(median >= 0) || fallsOften(all)) return { step: NaN, tick: 0, rounding: 0, scatter: 0, steady: false };
  // Without the wraps and restarts.
  const steps = all.filter((step) => step >= -2 * median);
  const regular = steps.filter((step) => median > 0 && Math.abs(step - median) <= 0.4 * median);
  const tick = Math.max(decimalTick(stamps), regular.length < all.length ? significance(stamps) : 0);
  const jumps = steps.filter((step) => step > 1.4 * median);
  const jitter = Math.max(
    0,
    quantile(
      regular.map((step) => Math.abs(step - median)),
      0.9,
    ) - tick || 0,
  );
  const overall = overallStep(steps);
  const stated = period && period * (unit ? 1 / unit : ticksPerSecond(overall, 1 / period));
  const fitsStated = (step: number, scatter: number): boolean =>
    stated !== undefined &&
    Math.abs(step - stated) <= (2 * (tick + scatter)) / steps.length + (scatter > step ? 0.03 : 1e-9) * step;

  const rounded = regular.length + 3 <= all.length ? roundedStep(stamps, median, tick) : undefined;
  const burst =
    quantile(
      steps.filter((step) => step > overall),
      0.5,
    ) || 0;
  // Rows that come close together, with most of the time between such groups, were stamped as they arrived.
  const inBursts =
    sum(jumps) > sum(regular) &&
    (jumps.length >= 3
      ? jitter > 0.02 * median || steps.length < SHORT_BURST * jumps.length || fitsStated(overall, burst)
      : stated !== undefined && median < stated / 4 && fitsStated(overall, burst));
  let pace: Pace;
  if (rounded) pace = { step: rounded, tick, rounding: tick, scatter: 0, steady: false };
  else if (regular.length < 0.6 * steps.length || inBursts)
    pace = { step: overall, tick, rounding: 0, scatter: burst, steady: false };
  else {
    const early = steps.filter((step) => step < median / 2).length;
    const steady = early <= Math.max(1, steps.length / 1000);
    // Where late stamps are made up for by early ones, both count towards the step.
    const step = steady || Math.abs(overall / median - 1) < 0.01 ? sum(regular) / regular.length : overall;
    pace = { step, tick, rounding: 0, scatter: jitter, steady };
  }
  if (stated && pace.step > 0 && (fitsStated(pace.step, pace.scatter) || fitsStated(overall, pace.scatter))) {
    const rounds = tick > 0 && !isMultiple(stated, tick);
    return {
      ...pace,
      step: stated,
      rounding: rounds ? tick : 0,
      steady: pace.steady && !(rounds && tick > stated / 2),
    };
  }
  return pace;
}
