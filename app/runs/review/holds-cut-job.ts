import type { TimeWindow } from "../../../calibration/signal/force-signal.js";
import { middleOf } from "../../../calibration/signal/measured-forces.js";
import { median, varianceOf } from "../../../calibration/signal/statistics.js";
import type { Run } from "../../../native-bridge/store/run.js";
import type { Job } from "../../runtime/job.js";
import { PIECE, samplesIn } from "./stretch-reader.js";
import { summary } from "./summary-job.js";

/** How many times the air's ripple a cut has at least. */
const ABOVE_AIR = 1.5;
/** How many times the least force a cut with no ripple has at least. */
const SMOOTH_CUT = 10;

/** N from peak to peak, if it were a sine, within a usual revolution. So a step or a drift does not count. */
function rippleOf(run: Run, window: TimeWindow, job: Job): number {
  const { forces } = job.reader().readSignal(run, ...middleOf(samplesIn(run, window), PIECE)).signal;
  const axes = forces.filter((axis) => axis !== null);
  const turn = Math.max(8, Math.round((60 * run.rate) / (run.conditions.cut?.rpm ?? 600)));
  const variances = Array.from({ length: Math.max(1, Math.floor(axes[0].length / turn)) }, (_, i) =>
    axes.reduce((sum, axis) => sum + varianceOf(axis.subarray(i * turn, (i + 1) * turn)), 0),
  );
  return Math.sqrt(8 * median(variances.filter(Number.isFinite)));
}

/**
 * Whether the tool was in the material at some time. Coolant, a hand and an amplifier's offset give a force too, but no
 * teeth. `level` is the least force in N that the user takes for a cut, for where the teeth cannot decide.
 */
export function holdsCut({ id, level }: { id: number; level: number }, job: Job): boolean {
  const run = job.reader().run(id);
  // An overload hides the ripple.
  if (run.marks.some(({ kind }) => kind === "overload")) return true;
  const { cuts, analysis, warnings } = summary({ id }, job);
  const toothed = analysis !== undefined && warnings.every(({ code }) => code !== "no-ripple");
  // The forces of three flutes or more can overlap to a constant.
  const mayBeSmooth = (run.conditions.tool?.flutes ?? Infinity) > 2;
  return cuts.some(({ air, window, mean }) => {
    const ripple = rippleOf(run, window, job);
    if (air.length === 0) return ripple >= level;
    const aboveAir = ripple / Math.max(...air.map((stretch) => rippleOf(run, stretch, job)));
    const load = Math.hypot(...mean.map((force) => force ?? 0));
    return (aboveAir > ABOVE_AIR && (toothed || ripple >= level)) || (mayBeSmooth && load >= SMOOTH_CUT * level);
  });
}
