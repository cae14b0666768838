import { type Readings, sliceReadings } from "./decoder.js";
import type { Limits } from "./device.js";

/** Sets apart, as overloaded, the stretch from the first to the last sample that reaches a limit of its input. */
export function splitAtLimits(readings: Readings, limits: (Limits | undefined)[]): Readings[] {
  const { length } = readings.block[0];
  let [from, to] = [length, 0];
  readings.block.forEach((values, input) => {
    if (!limits[input]) return;
    const [low, high] = limits[input];
    for (let i = 0; i < length; i++) {
      if (values[i] <= low || values[i] >= high) [from, to] = [Math.min(from, i), Math.max(to, i + 1)];
    }
  });
  if (from >= to) return [readings];
  return [
    sliceReadings(readings, 0, from),
    { ...sliceReadings(readings, from, to), overload: true },
    sliceReadings(readings, to),
  ].filter(({ block }) => block[0].length > 0);
}
