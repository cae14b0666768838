import { fitLine, indexOfLargest } from "../../../calibration/signal/statistics.js";
import { LIMITS } from "../table/limits.js";

/** `missing` samples belong before the row `before` of a chunk. */
export interface Gap {
  before: number;
  missing: number;
}

export interface TimeVerdict {
  /** Between two samples, in the column's own unit; NaN where time does not advance. */
  step: number;
  /** How well the column fixes `step`, as a share of it. */
  uncertainty: number;
  /** Why the rows cannot be taken as evenly spaced. */
  fault?: string;
  /** Why they were taken so with some doubt. */
  doubt?: string;
}

const MAX_CHECKPOINTS = 4096;
const MAX_GAPS = 10_000;

/** The slope of the line through the times, and the time that lies farthest from it. */
function timeLine(samples: number[], times: ArrayLike<number>): { slope: number; worst: number; worstAt: number } {
  const { slope, residuals } = fitLine(samples, times);
  const distances = residuals.map((residual) => Math.abs(residual) || 0);
  const worstAt = indexOfLargest(distances);
  return { slope, worst: distances[worstAt], worstAt };
}

const isMultiple = (time: number, unit: number): boolean => Math.abs(time / unit - Math.round(time / unit)) < 1e-4;

/** The last digit kept by six significant digits, which is how DynoWare and C's `%g` write time. */
const sixthDigit = (time: number): number => 10 ** (Math.floor(Math.log10(Math.abs(time))) - 5);

/** How coarsely these times may have been rounded. */
function resolution(times: ArrayLike<number> & Iterable<number>): number {
  const all = [...times];
  const largest = Math.max(Math.abs(all[0]), Math.abs(all[all.length - 1]));
  const sixDigits = all.every((time) => time === 0 || isMultiple(time, sixthDigit(time))) ? sixthDigit(largest) : 0;
  const single = all.every((time) => Math.fround(time) === time) ? 2 ** (Math.floor(Math.log2(largest)) - 23) : 0;
  return Math.max(sixDigits, single);
}

/** Follows a time or counter column, to find the sampling step, the rows that are missing, and uneven spacing. */
export class TimeBase {
  readonly step: number;
  /** How far rounding, or jitter, may move the difference between two times. */
  private readonly slack: number = 0;
  private coarsest = 0;
  private fault?: string;
  private previous = NaN;
  private rows = 0;
  private samples = 0;
  private gaps = 0;
  private stride = 1;
  private checkpoints: { sample: number; time: number }[] = [];

  /** `head` holds the first times, and `place` names a row for a message. */
  constructor(
    head: Float64Array,
    private readonly place: (row: number) => string,
  ) {
    const steps = head.slice(1).map((time, i) => time - head[i]);
    const median = steps.slice().sort()[(steps.length - 1) >> 1];
    const regular = steps.filter((step) => median > 0 && Math.abs(step - median) <= 0.4 * median);
    const early = steps.filter((step) => step >= 0 && step < median / 2);
    const line = timeLine([...head.keys()], head);
    this.step = line.slope;
    if (steps.length - regular.length >= 3) {
      const decimals = [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6].find((unit) => head.every((t) => isMultiple(t, unit)));
      const rounding = Math.max(decimals ?? 0, resolution(head));
      if (line.slope > 0 && line.worst <= 0.65 * rounding) {
        this.slack = this.coarsest = rounding;
        return;
      }
    }
    if (regular.length >= 0.6 * steps.length && early.length <= Math.max(1, steps.length / 1000)) {
      this.step = regular.reduce((sum, step) => sum + step, 0) / regular.length;
    } else this.slack = Infinity;
  }

  /** Takes the next times. */
  advance(times: Float64Array): Gap[] {
    const gaps: Gap[] = [];
    const { step } = this;
    const tolerance = Math.max(step / 2, this.slack * 1.001);
    let { previous, samples } = this;
    let checkpoint =
      this.checkpoints.length > 0 ? this.checkpoints[this.checkpoints.length - 1].sample + this.stride : 0;
    for (let i = 0; i < times.length; i++) {
      const time = times[i];
      if (time < previous || Math.abs(time - previous - step) > tolerance) {
        const missing = this.judgeJump(previous, time, this.rows + i, samples);
        if (missing > 0) gaps.push({ before: i, missing });
        samples += missing;
      }
      if (samples >= checkpoint) checkpoint = this.keepCheckpoint(samples, time);
      previous = time;
      samples++;
    }
    this.previous = previous;
    this.samples = samples;
    this.rows += times.length;
    return gaps;
  }

  verdict(): TimeVerdict {
    const points = [...this.checkpoints, { sample: this.samples - 1, time: this.previous }];
    const { slope, worst, worstAt } = timeLine(
      points.map(({ sample }) => sample),
      points.map(({ time }) => time),
    );
    if (this.fault) return { step: this.step > 0 ? this.step : NaN, uncertainty: 1e-6, fault: this.fault };
    if (!(slope > 0)) return { step: NaN, uncertainty: 0, fault: this.rows > 1 ? "Time does not advance." : undefined };
    const span = slope * (this.samples - 1);
    const verdict: TimeVerdict = { step: slope, uncertainty: Math.min(1e-3, Math.max(1e-10, (2 * worst) / span)) };
    if (this.slack === Infinity || worst > Math.max(slope / 2, 0.65 * this.coarsest)) {
      const { sample, time } = points[worstAt];
      const off = `sample ${sample + 1}, at ${time}, lies ${Number((worst / slope).toPrecision(2))} steps from its place`;
      const slight = worst <= Math.max(2 * slope, span / 1000);
      verdict[slight ? "doubt" : "fault"] = `The times are not evenly spaced: ${off}.`;
    } else if (this.coarsest > slope / 2) {
      verdict.doubt = "The times are rounded too coarsely to show whether single rows are missing.";
    }
    return verdict;
  }

  /** The number of samples missing between two times that are not one step apart. */
  private judgeJump(previous: number, time: number, row: number, samples: number): number {
    if (this.fault) return 0;
    const jump = time - previous;
    const rounding = resolution([previous, time]);
    if (jump >= 0 && Math.abs(jump - this.step) <= rounding * 0.999) {
      this.coarsest = Math.max(this.coarsest, rounding);
      return 0;
    }
    const missing = Math.round(jump / this.step) - 1;
    const tooMany =
      missing > LIMITS.gapSamples || samples - row > Math.max(row, LIMITS.gapSamples) || this.gaps >= MAX_GAPS;
    if (missing > 0 && !tooMany) {
      this.gaps++;
      return missing;
    }
    const how =
      jump < 0 ? "goes back" : missing > 0 ? "jumps too far or too often, here" : "advances by less than a step,";
    this.fault = `${this.place(row)}: time ${how} from ${previous} to ${time}.`;
    return 0;
  }

  /** Keeps a bounded number of points, evenly spread over however long a file. Returns when the next is due. */
  private keepCheckpoint(sample: number, time: number): number {
    if (this.checkpoints.push({ sample, time }) > MAX_CHECKPOINTS) {
      this.checkpoints = this.checkpoints.filter((_, i) => i % 2 === 0);
      // Odd, so that the points do not fall in step with the rounding.
      this.stride = 2 * this.stride + 1;
    }
    return sample + this.stride;
  }
}
