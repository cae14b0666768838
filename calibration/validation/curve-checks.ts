// What a curve's own numbers cannot show, and the measurement can: other axes, and another unit of force.
import type { RunComparison } from "../fit/result.js";
import { advance, axisOf, bestPhase, type Harmonics, highestOf, toHarmonics } from "../fit/harmonics.js";
import { combine, dot, leastBy } from "../fit/least-squares.js";
import type { Observation } from "../fit/observation.js";
import { rearranged } from "../fit/sensor.js";
import { type AxesMapping, applyAxes, formatAxes, keepsZ, MAPPINGS, type PerAxis } from "../model/axes.js";
import { GRAVITY, NEWTONS_PER_LBF, significant, sum } from "../numbers.js";
import { type Warning, warning } from "../warnings.js";

/** Each axis misfits from 0 to 2, whatever its size, and by 1 if it is unrelated. Half of that is no accident. */
const CLEAR_GAIN = 0.5;

/** `forces` are the curve's own, and `stated` the axes that it was given. */
export function checkCurveAxes(run: Observation, forces: PerAxis<Float64Array | null>, stated: AxesMapping): Warning[] {
  const measured = rearranged(run.channels, run.mapping, true);
  const harmonics = toHarmonics(forces, highestOf(measured));
  const compared = (mapping: AxesMapping): number[] =>
    [0, 1, 2].filter((axis) => run.mean[axis] !== null && forces[mapping[axis].channel]);
  const sizeOf = (all: Harmonics, axes: number[]): number =>
    sum(axes.map((axis) => dot(axisOf(all, axis), axisOf(all, axis))));
  const misfit = (mapping: AxesMapping): number => {
    const [axes, mapped] = [compared(mapping), rearranged(harmonics, mapping, true)];
    // A wrong unit must not hide wrong axes.
    const scaled = combine([mapped], [Math.sqrt(sizeOf(measured, axes) / sizeOf(mapped, axes)) || 0]);
    const miss = combine([advance(scaled, bestPhase(measured, scaled)), measured], [1, -1]);
    return sum(axes.map((axis) => sizeOf(miss, [axis]) / (sizeOf(scaled, [axis]) + sizeOf(measured, [axis])) || 0));
  };
  // Three means fit too many orders by chance.
  const trials = MAPPINGS.filter(
    (mapping) => (run.cycle || keepsZ(mapping)) && compared(mapping).length >= compared(stated).length,
  );
  const best = leastBy([stated, ...trials], misfit);
  const [before, after] = [stated, best].map(misfit);
  if (before - after < CLEAR_GAIN || after > before / 2) return [];
  const axes = formatAxes(best);
  const opposite = applyAxes(best, [1, 2, 3]).every(
    (value, axis) => value === -1 - axis || !compared(best).includes(axis),
  );
  const cause = opposite ? " That is the force on the workpiece, and the model's is on the tool." : "";
  const message = `It meets "${run.name}" far better with the axes "${axes}" than with "${formatAxes(stated)}".${cause} The errors are those of the curve as it is.`;
  return [warning("curve-axes", message, { run: run.index, axes, proposal: { axes } })];
}

/** No model of a cut misses its force by this factor. */
const FAR_OFF = 2.5;

export function checkCurveSize(run: Observation, { mean, predictedMean, revolution }: RunComparison): Warning[] {
  const sizeOf = (key: "measured" | "predicted", means: PerAxis<number | null>): number =>
    Math.hypot(
      ...[0, 1, 2].flatMap((axis) =>
        predictedMean[axis] === null ? [] : (revolution?.axes[axis]?.[key] ?? means[axis] ?? []),
      ),
    );
  const factor = sizeOf("measured", mean) / sizeOf("predicted", predictedMean);
  const offBy = (other: number): number => Math.abs(Math.log(factor / other));
  if (!(offBy(1) > Math.log(FAR_OFF))) return [];
  const causes: [string, number][] = [
    ["in kN", 1000],
    ["in mN", 1e-3],
    ["in µN", 1e-6],
    ["in daN or kgf", GRAVITY],
    ["in lbf", NEWTONS_PER_LBF],
    ["for one millimetre of depth", run.cut.depth],
    ["for one metre of depth", run.cut.depth / 1000],
  ];
  const likely = causes.filter(([, other]) => offBy(other) < Math.log(1.5)).map(([cause]) => cause);
  const size =
    factor > 1 ? `${significant(factor, 3)} times too small` : `${significant(1 / factor, 3)} times too large`;
  const cause = likely.length > 0 ? `, as if they were ${likely.join(", or ")}` : "";
  return [warning("curve-size", `Its forces are ${size} for "${run.name}"${cause}.`, { run: run.index })];
}
