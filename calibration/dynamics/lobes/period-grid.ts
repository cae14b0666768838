// The angles of one period at which the cut is looked at: Gauss points, in elements that end wherever W jumps or kinks.
import { InputError } from "../../input-error.js";
import { DEGREE } from "../../model/profile.js";
import { countBelow } from "../../numbers.js";
import type { Flute, Strip } from "./regeneration.js";

/** Within an element that runs from 0 to 1. */
export const POINTS = [0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262];
export const WEIGHTS = [0.17392742256872692, 0.3260725774312731, 0.3260725774312731, 0.17392742256872692];

const MOST_POINTS = 40_000;

/** Radians of the spindle. */
export interface PeriodGrid {
  period: number;
  /** Rising, and less than a period from the first to the last. None lies where no flute cuts. */
  angles: Float64Array;
  /** Of each element. */
  starts: number[];
  widths: number[];
}

/** Where these strips of a flute that trails by nothing begin and end to enter, and then to leave. */
function corners(strips: Strip[]): number[] {
  const found = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { slice } of strips) {
    const { entryAngle, exitAngle, lag, entrySpread, exitSpread } = slice;
    found[0] = Math.min(found[0], entryAngle + lag - entrySpread / 2);
    found[1] = Math.max(found[1], entryAngle + lag + entrySpread / 2);
    found[2] = Math.min(found[2], exitAngle + lag - exitSpread / 2);
    found[3] = Math.max(found[3], exitAngle + lag + exitSpread / 2);
  }
  return found;
}

/** `widest` is the element that still follows the vibration. */
export function periodGrid(strips: Strip[], flutes: Flute[], period: number, widest: number): PeriodGrid {
  const all = corners(strips);
  const [from, , , to] = all;
  const side = strips.filter(({ slice }) => slice.cosKappa < 1e-9);
  if (side.length > 0 && side.length < strips.length) all.push(...corners(side));
  const within = (angle: number): number => angle - period * Math.floor(angle / period + 1e-12);
  const ends: number[] = [];
  for (const { trails } of flutes) for (const angle of all) ends.push(within(angle + trails - from));
  ends.sort((a, b) => a - b);
  // On a ball, a cone or a leaning cutter each slice enters at an angle of its own, so W is less smooth between the corners.
  const [{ slice: lowest }] = strips;
  const isCylinder = strips.every(
    ({ slice }) =>
      slice.cosKappa < 1e-9 && slice.entryAngle === lowest.entryAngle && slice.exitAngle === lowest.exitAngle,
  );
  const width = Math.min(widest, (isCylinder ? 45 : 12) * DEGREE, ...flutes.map(({ pitch }) => pitch / 2));
  const [starts, widths]: number[][] = [[], []];
  ends.forEach((start, i) => {
    const length = (ends[i + 1] ?? ends[0] + period) - start;
    if (length < 1e-9 || flutes.every(({ trails }) => within(start + length / 2 - trails) > to - from)) return;
    const count = Math.ceil(length / width);
    if (POINTS.length * (starts.length + count) > MOST_POINTS) {
      throw new InputError(
        "The speed is too low for the exact method: the tool vibrates thousands of times while one flute cuts, " +
          `and the limit is ${MOST_POINTS} points in a period. ` +
          "Start at a higher speed, or use zero order. At such speeds the lobes merge, and process damping rules.",
      );
    }
    for (let k = 0; k < count; k++) {
      starts.push(from + start + (k * length) / count);
      widths.push(length / count);
    }
  });
  const angles = new Float64Array(POINTS.length * starts.length);
  for (let i = 0; i < angles.length; i++) angles[i] = starts[i >> 2] + POINTS[i & 3] * widths[i >> 2];
  return { period, angles, starts, widths };
}

/** For each of a pattern's flutes, and its like round the tool: W at each angle, as xx, xy, yx, yy in N/mm. */
export function directionsOn({ angles, period }: PeriodGrid, strips: Strip[], flutes: Flute[]): Float64Array[] {
  const cosines = angles.map((angle) => Math.cos(2 * angle));
  const sines = angles.map((angle) => Math.sin(2 * angle));
  return flutes.map(({ trails }) => {
    const directions = new Float64Array(4 * angles.length);
    for (const { slice, tangential, inward } of strips) {
      const { entryAngle, exitAngle, entrySpread, exitSpread } = slice;
      const behind = trails + slice.lag;
      const first = entryAngle - entrySpread / 2;
      const last = exitAngle + exitSpread / 2;
      const earliest = behind - period * Math.floor((last + behind - angles[0]) / period);
      for (let shift = earliest; first + shift < angles[angles.length - 1]; shift += period) {
        const cosShift = Math.cos(2 * shift);
        const sinShift = Math.sin(2 * shift);
        for (let i = countBelow(angles, first + shift); i < angles.length && angles[i] < last + shift; i++) {
          // A helical slice enters and leaves gradually.
          const phi = angles[i] - shift;
          const half =
            (Math.min(1, (phi - first) / (entrySpread + 1e-15)) +
              Math.min(1, (last - phi) / (exitSpread + 1e-15)) -
              1) /
            2;
          const cos = cosines[i] * cosShift + sines[i] * sinShift;
          const sin = sines[i] * cosShift - cosines[i] * sinShift;
          directions[4 * i] -= half * (tangential * sin + inward * (1 - cos));
          directions[4 * i + 1] -= half * (tangential * (1 + cos) + inward * sin);
          directions[4 * i + 2] += half * (tangential * (1 - cos) - inward * sin);
          directions[4 * i + 3] += half * (tangential * sin - inward * (1 + cos));
        }
      }
    }
    return directions;
  });
}
