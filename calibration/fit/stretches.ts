// A recorded part, as a fit sees it: stretches of its path, each with a mean force like a run's.
import { perAxis, type PerAxis } from "../model/axes.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";
import { percentError } from "../numbers.js";
import type { Stock } from "../program-keys.js";
import type { TimeWindow } from "../signal/force-signal.js";
import type { Warning } from "../warnings.js";

/** Forces are N, on the tool and in the machine's axes. */
export interface Stretch {
  mean: PerAxis<number | null>;
  /** For each axis, what one unit of each of the six coefficients adds to that. */
  meanGradient: PerAxis<number[]>;
  tool: Tool;
  /** Its first and last line, its place along the feed moves in mm, and its place in the recording. */
  lines: [number, number];
  distance: [number, number];
  window: TimeWindow;
  /** The straight cut that is most like it, as it was really fed. */
  cut: Cut;
  /** How its mean would change if its window lay later, N/s. */
  byDelay: PerAxis<number>;
  /** The largest magnitude in a few revolutions, on average. */
  peak: PerAxis<number | null>;
}

/** A recording that has been laid over its program. */
export interface PartAnalysis {
  /** The channels that were taken for the machine's x, y and z. */
  axes: string;
  /** When the first cut that the recording holds begins, in seconds. */
  start: number;
  /** The true feed over the programmed one where the machine does not slow, and its standard deviation as a share. */
  override: number;
  overrideDoubt: number;
  /** By what share the cuts took longer than that, through the slowing in corners. */
  slowing: number;
  /** The true spindle speed over the programmed one. */
  spindleRatio: number;
  /** The RMS of what the part's own best coefficients leave unexplained, over that of its mean forces. */
  misfit: number;
  /** Where the forces prove the stated one wrong. */
  betterStock?: Stock;
  /** The air that gave the zero, and how far that may be off, as a standard deviation in N. */
  air: TimeWindow[];
  zeroDoubt: PerAxis<number>;
  stretches: Stretch[];
  warnings: Warning[];
}

/** A misfit above this is a doubt. */
export const POOR_MISFIT = 0.08;

/** The errors are as for a run. */
export interface ComparedStretch extends Omit<Stretch, "meanGradient" | "byDelay" | "tool"> {
  predictedMean: PerAxis<number | null>;
  meanError: PerAxis<number | null>;
  meanVectorError: number | null;
}

type Means = Pick<ComparedStretch, "mean" | "predictedMean">;

/** The RMS of the mean force's error over that of the measured mean force, in percent. */
export function errorOver(stretches: Means[]): number | null {
  let [missed, total] = [0, 0];
  for (const { mean, predictedMean } of stretches) {
    mean.forEach((force, axis) => {
      const predicted = predictedMean[axis];
      if (force === null || predicted === null) return;
      missed += (predicted - force) ** 2;
      total += force ** 2;
    });
  }
  return total > 0 ? 100 * Math.sqrt(missed / total) : null;
}

export function compareStretch(stretch: Stretch, predicted: PerAxis<number | null>): ComparedStretch {
  const { meanGradient: _gradient, byDelay: _byDelay, tool: _tool, ...shown } = stretch;
  const { mean } = stretch;
  const predictedMean = perAxis((axis) => (mean[axis] === null ? null : predicted[axis]));
  const meanError = perAxis((axis) => percentError(predictedMean[axis], mean[axis]));
  return { ...shown, predictedMean, meanError, meanVectorError: errorOver([{ mean, predictedMean }]) };
}
