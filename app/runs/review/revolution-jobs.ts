import { InputError } from "../../../calibration/input-error.js";
import { ANGLES, cycleOf } from "../../../calibration/signal/average-revolutions.js";
import { analyseRun } from "../../../calibration/signal/index.js";
import { bridge, gapsIn, middleOf, touchesGap, type Span } from "../../../calibration/signal/measured-forces.js";
import { resultantOf } from "../../../calibration/signal/resultant.js";
import { meanOf } from "../../../calibration/signal/statistics.js";
import * as teeth from "../../../calibration/signal/tooth-peaks.js";
import type { ReviewInput, Revolutions, Stretch } from "../../contract/review.js";
import type { Job } from "../../runtime/job.js";
import { spindleOfRun } from "./spindle-of-run.js";
import { PIECE, piecesOf, StretchReader } from "./stretch-reader.js";

const LONGEST_AVERAGE = 2 * PIECE;
const MOST_POINTS = 600;

interface Turning {
  rpm: number;
  values: Float64Array[];
  /** Seconds from the span's start. */
  revolutionTimes: Float64Array;
  /** The revolutions to average. */
  whole: number[];
  cyclesOf(revolutions: number[]): Float64Array[];
}

/** The angle is found in the forces as recorded, so that no filter can lose it. */
function readTurning(reader: StretchReader, span: Span, job: Job): Turning {
  const { run } = reader;
  const { signal } = job.reader().readSignal(run, ...span);
  const spindle = spindleOfRun(run, signal);
  if (!spindle) throw new InputError(`The spindle speed of "${run.name}" is not known. Enter it under Conditions.`);
  const { rpm, revolutionTimes } = analyseRun(signal, { ...spindle, window: [0, (span[1] - span[0]) / run.rate] });

  const values = reader.read(span);
  const gaps = values.map(gapsIn);
  const bounds = revolutionTimes.map((time) => time * run.rate);
  const all = Array.from({ length: bounds.length - 1 }, (_, k) => k);
  const intact = all.filter((k) => !gaps.some((own) => touchesGap(own, bounds[k], bounds[k + 1])));
  if (intact.length === 0)
    throw new InputError("Every revolution between the cursors has lost samples. Move the cursors.");
  const bridged = values.map((channel, i) => bridge(channel, gaps[i]));
  const cyclesOf = (chosen: number[]): Float64Array[] => bridged.map((channel) => cycleOf(channel, bounds, chosen));
  return { rpm, values, revolutionTimes, whole: intact, cyclesOf };
}

export function revolutions({ single, ...stretch }: ReviewInput<"revolutions">, job: Job): Revolutions {
  const reader = new StretchReader(stretch, job);
  const span = middleOf(reader.span, LONGEST_AVERAGE);
  const { rpm, revolutionTimes, whole, cyclesOf } = readTurning(reader, span, job);
  const chosen = whole[Math.min(single, whole.length - 1)];
  const [from, to] = span.map((sample) => sample / reader.run.rate);
  return {
    rpm,
    count: whole.length,
    window: [from, to],
    average: cyclesOf(whole),
    single: cyclesOf([chosen]),
    singleTime: from + revolutionTimes[chosen],
  };
}

/** From one piece of a long run to the next, each tooth is known again by the shape of the averaged revolution. */
export function toothPeaks(stretch: Stretch, job: Job): teeth.ToothPeaks {
  const reader = new StretchReader(stretch, job);
  const { rate, conditions, name } = reader.run;
  const flutes = conditions.tool?.flutes;
  if (!flutes)
    throw new InputError(`The number of flutes of "${name}" is not known. Enter the cutter under Conditions.`);
  const pieces = Math.ceil((reader.span[1] - reader.span[0]) / PIECE);
  const result: teeth.ToothPeaks = { times: [], peaks: Array.from({ length: flutes }, () => []) };
  let reference: Float64Array[] | undefined;
  let fault: InputError | undefined;

  for (const piece of piecesOf(reader.span, job)) {
    let turning: Turning;
    try {
      turning = readTurning(reader, piece, job);
    } catch (error) {
      // A long window may hold pauses between cuts.
      if (!(error instanceof InputError)) throw error;
      fault = error;
      continue;
    }
    const cycles = turning.cyclesOf(turning.whole);
    const shift = reference ? teeth.matchingShift(cycles, reference) : teeth.toothBoundary(resultantOf(cycles), flutes);
    reference = cycles.map((cycle) => teeth.turnedBack(cycle, shift));
    const { times, peaks } = teeth.toothPeaks(resultantOf(turning.values), rate, {
      ...turning,
      flutes,
      start: shift / ANGLES,
    });
    const perPoint = Math.ceil((times.length * pieces) / MOST_POINTS);
    for (let k = 0; k < times.length; k += perPoint) {
      const mean = (values: number[]): number => meanOf(values.slice(k, k + perPoint).filter(Number.isFinite));
      result.times.push(piece[0] / rate + mean(times));
      peaks.forEach((own, tooth) => result.peaks[tooth].push(mean(own)));
    }
  }
  if (fault && !reference) throw fault;
  return result;
}
