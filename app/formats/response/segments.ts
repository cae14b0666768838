// Where one record of a tap test's table ends and the next begins.
import { sampleOf } from "../../../calibration/dynamics/taps/hits.js";
import { InputError } from "../../../calibration/input-error.js";
import { significant } from "../../../calibration/numbers.js";
import { extremesOf, quantile, varianceOf } from "../../../calibration/signal/statistics.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { secondsPer } from "../../../native-bridge/samples/units.js";
import type { TapColumn } from "./tap-columns.js";

/** Hz. No hammer's pulse shows at a lower rate. */
export const SLOWEST_RATE = 500;
const [SHORTEST_SEGMENT, MOST_SEGMENTS] = [128, 1000];

/** The rate from the whole span, as times are rounded. A time that starts again starts a record, and a leap is a loss. */
export function timing(
  { values, unit }: TapColumn,
  warn: (warning: Warning) => void,
): { rate: number; starts: number[]; leaps: number[] } {
  const steps = sampleOf(values.subarray(1), (time, i) => time - values[i]);
  const forward = steps.filter((step) => step > 0);
  const usual = quantile(forward, 0.5);
  const isCoarse = steps.includes(0) || quantile(forward, 0.95) > 1.2 * quantile(forward, 0.05);
  const [starts, leaps] = [[0], [] as number[]];
  let [span, count] = [0, 0];
  for (let i = 1; i < values.length; i++) {
    const step = values[i] - values[i - 1];
    if (step < 0 || step > 1000 * usual) starts.push(i);
    else if (step <= (isCoarse ? 3 : 1.6) * usual) {
      span += step;
      count++;
    } else leaps.push(i);
  }
  const seconds = unit ? secondsPer(unit) : [1, 1e-3, 1e-6].find((size) => count / (span * size) >= SLOWEST_RATE);
  if (!(span > 0) || !seconds)
    throw new InputError(
      `Its time column ${unit && !seconds ? `is in "${unit}", which is no unit of time` : "does not rise evenly"}. Give the sample rate.`,
    );
  const rate = significant(count / (span * seconds), 6);
  if (!unit && seconds < 1) {
    warn(
      warning(
        "time-unit",
        `The time column has no unit. It was read as ${seconds === 1e-3 ? "ms" : "µs"}, which gives ${rate} Hz.`,
        { cure: "If that is wrong, give the rate." },
      ),
    );
  }
  return { rate, starts, leaps };
}

/**
 * An analyser keeps a segment of one length from each trigger, and may store them end to end. These are their first rows,
 * if every segment has its pulse at the same place, with the response at rest before it. A `stated` length needs only that
 * place to be near; without one, the pulses must keep time as no hand does.
 */
export function triggeredSegments(
  hammer: Float64Array,
  response: Float64Array,
  rate: number,
  stated?: number,
): number[] {
  const { length } = hammer;
  const level = Math.max(...extremesOf(hammer).map((limit) => Math.abs(limit - hammer[0]))) / 10;
  for (let count = Math.min(MOST_SEGMENTS, Math.floor(length / SHORTEST_SEGMENT)); count > 1; count--) {
    const size = length / count;
    if (!Number.isInteger(size) || size !== (stated ?? size)) continue;
    const onsetOf = (start: number): number =>
      hammer.subarray(start, start + size).findIndex((force) => Math.abs(force - hammer[0]) > level);
    const [first, slack] = [onsetOf(0), stated ? size / 10 : 2 + 3e-4 * rate];
    const starts = Array.from({ length: count }, (_, k) => k * size);
    const isTriggered = (start: number): boolean => {
      const at = onsetOf(start);
      const before = varianceOf(response, start, start + (at >> 1));
      const after = varianceOf(response, start + at, start + at + ((size - at) >> 2));
      return at >= 4 && Math.abs(at - first) <= slack && before < 0.01 * after;
    };
    if (starts.every(isTriggered)) return starts;
  }
  return [0];
}
