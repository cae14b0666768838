// What the units and the sizes of force readings say about them.
import { type Warning, warning } from "../../calibration/warnings.js";
import { quantity, say } from "../../calibration/phrase.js";
import { newtonsPer, voltsPer, weightPer } from "./units.js";

/** Charge amplifiers and acquisition cards stay within ±10 V; this leaves room for overrange. */
export const LARGEST_VOLTAGE = 15;
/** In N. The largest dynamometers for machining measure less than half of this. */
const LARGEST_FORCE = 200_000;

/** catman's −1000000, the nines of many loggers, SCPI's overload and not-a-number, and the largest float. */
const MARKS = new Set([-9999, -9999.9, -9999.99, -99_999, 99_999, -999_999, 999_999, -1e6, 9.9e37, -9.9e37, 9.91e37]);
export const SMALLEST_MARK = 9999;

/** Whether a maker wrote this for a missing value: one of the usual numbers, far beyond the readings so far. */
function marksMissing(value: number, peak: number): boolean {
  const size = Math.abs(value);
  return size > 4 * peak && (MARKS.has(value) || (size >= 3.4e38 && size <= 3.403e38));
}

/**
 * Turns a channel's marks and infinities into NaN, in place. `peak` is the size of its largest reading before these.
 * Gives that size after them, and whether all of them are there.
 */
export function dropMarks(
  values: Float64Array,
  peak: number,
  onMark: (mark: number) => void,
): { peak: number; complete: boolean } {
  let complete = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Math.abs(value) <= peak && value !== -Infinity) continue;
    if (marksMissing(value, peak)) onMark(value);
    else if (Number.isFinite(value)) {
      peak = Math.abs(value);
      continue;
    }
    values[i] = NaN;
    complete = false;
  }
  return { peak, complete };
}

export function markWarning(mark: number): Warning {
  return warning("missing-mark", `The reading ${mark} was taken as the maker's mark for a missing value.`);
}

/** `peak` in N. */
export function sizeWarning(peak: number): Warning | undefined {
  if (!(peak > LARGEST_FORCE)) return undefined;
  const message = say`A force of ${quantity(peak, "N")} is implausibly large: no dynamometer for machining measures it.`;
  return warning("force-size", message);
}

/** Newtons per unit, for a unit of force or of weight. */
export const forcePer = (unit: string): number | undefined => newtonsPer(unit) ?? weightPer(unit);

/**
 * What each force's numbers are multiplied by, before any scale. A scale is in N per number as written and takes the
 * place of the unit. But one scale cannot serve both volts and millivolts, so there it is per volt.
 */
export function unitFactors(units: string[], scales: number[] | undefined, warn: (warning: Warning) => void): number[] {
  if (!scales) {
    const weight = units.find((unit) => weightPer(unit));
    if (weight) {
      const message = `The forces are in "${weight}". They were taken as weights, of ${weightPer(weight)} N each.`;
      warn(warning("weight-unit", message));
    }
    return units.map((unit) => forcePer(unit) ?? 1);
  }
  const differ = (per: (unit: string) => number | undefined): boolean =>
    new Set(units.flatMap((unit) => per(unit) ?? [])).size > 1;
  if (new Set(scales.map(Math.abs)).size > 1 || !(differ(voltsPer) || differ(forcePer))) return units.map(() => 1);
  const perVolt = units.every((unit) => voltsPer(unit));
  const reading = perVolt
    ? "It was taken as N per V, and all were converted to V"
    : "It was applied to the numbers as written";
  warn(
    warning("mixed-units", `The forces are in ${[...new Set(units)].join(" and ")}, and have one scale. ${reading}.`),
  );
  return units.map((unit) => (perVolt ? (voltsPer(unit) ?? 1) : 1));
}

/** For forces that have no scale, and a unit that is no force. */
export function noScale(unit: string): Warning {
  return warning("no-scale", `The forces are in ${unit}, not in newtons.`, {
    cure: `Give the scale in N per ${unit}; 1 if the values are newtons already.`,
  });
}
