import { significant } from "../numbers.js";
import { type Warning, warning } from "../warnings.js";
import type { TimeWindow } from "./force-signal.js";
import { inSeconds, type MeasuredForces, type Span } from "./measured-forces.js";
import type { RunAnalysis } from "./run-analysis.js";
import { extremesOf, varianceOf } from "./statistics.js";
import { zeroAt } from "./zero.js";
import { joined, quantity, say } from "../phrase.js";

/** Whether samples pile up on `limit` far more than a rounded peak would leave there, however coarse the ADC. */
function pilesUp(samples: Float64Array, limit: number, range: number): boolean {
  let [onLimit, repeats, nearest] = [0, 0, Infinity];
  for (let i = 1; i < samples.length; i++) {
    const off = Math.abs(samples[i] - limit);
    if (off === 0) {
      onLimit++;
      if (samples[i - 1] === limit) repeats++;
    } else if (off < nearest) nearest = off;
  }
  if (repeats < Math.max(4, 0.001 * samples.length)) return false;
  const band = Math.max(0.02 * range, 5.5 * nearest);
  let nearby = -onLimit;
  for (let i = 1; i < samples.length; i++) if (Math.abs(samples[i] - limit) <= band) nearby++;
  return onLimit > (band > 0.02 * range ? 1 : 0.5) * nearby;
}

export function checkClipping(
  forces: MeasuredForces,
  { cut, air }: { cut: Span; air: Span[] },
  { zero }: Pick<RunAnalysis, "zero">,
  overloads: TimeWindow[] = [],
): Warning[] {
  const [from, to] = inSeconds(forces, cut);
  const overload = overloads.find(([start, end]) => start < to && end >= from);
  if (overload) {
    const message = `The rig reported an overload at ${Math.max(from, overload[0]).toFixed(2)} s, so the forces read too low.`;
    return [warning("clipping", message)];
  }
  const clipped = forces.axes.flatMap((axis, i) => {
    const samples = axis.subarray(...cut);
    const [min, max] = extremesOf(samples);
    const rest = zeroAt(zero, forces.places[i], (from + to) / 2);
    const reach = Math.max(max - rest, rest - min);
    const airNoise = air.length > 0 ? Math.sqrt(varianceOf(axis, ...air[0])) : 0;
    // Between teeth the force rests at zero, which is flat but no limit.
    const limit = [max, min].find((value) =>
      min === max
        ? airNoise > 1e-6 && reach > 20 * airNoise
        : Math.abs(value - rest) > 0.4 * reach && pilesUp(samples, value, max - min),
    );
    if (limit === undefined) return [];
    return [say`F${"xyz"[forces.places[i]]} at ${quantity(limit, "N", 4, String(significant(limit, 4)))}`];
  });
  if (clipped.length === 0) return [];
  const message = say`The signal is cut off flat (${joined(clipped, ", ")}), so its peaks and mean read too low.`;
  return [warning("clipping", message)];
}
