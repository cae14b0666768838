import { InputError } from "../../../calibration/input-error.js";
import { analyseRun, findCuts, type ForceSignal, type FoundCut } from "../../../calibration/signal/index.js";
import type { PerAxis } from "../../../calibration/model/axes.js";
import { middleOf, type Span } from "../../../calibration/signal/measured-forces.js";
import { asRead } from "../../../calibration/signal/rotating.js";
import { decimate } from "../../../calibration/signal/spectrum.js";
import { indexOfLargest } from "../../../calibration/signal/statistics.js";
import { subtractZero } from "../../../calibration/signal/zero.js";
import type { Run } from "../../../native-bridge/store/run.js";
import { isTap } from "../../contract/live.js";
import type { RunSummary } from "../../contract/review.js";
import type { Job } from "../../runtime/job.js";
import { spindleOfRun } from "./spindle-of-run.js";
import { PIECE, samplesIn } from "./stretch-reader.js";

/** A longer run is searched at a lower rate, and only the middle of its cut is analysed. */
const HELD_WHOLE = 4 * PIECE;

export function summary({ id }: { id: number }, job: Job): RunSummary {
  const run = job.reader().run(id);
  const result: RunSummary = { cuts: [], zero: [], warnings: [] };
  if (isTap(run)) return result;
  try {
    const whole = run.samples <= HELD_WHOLE ? job.reader().readSignal(run) : undefined;
    const cuts = (result.cuts = findCuts(whole?.signal ?? slowed(run, job), run.conditions.cut?.rpm));
    const points = new Map(cuts.flatMap((cut) => cut.zero.map((point) => [point.time, point])));
    result.zero = [...points.values()].sort((a, b) => a.time - b.time);
    const main: FoundCut | undefined = cuts[indexOfLargest(cuts.map(({ window }) => window[1] - window[0]))];
    result.window = main?.window;

    const { signal, warnings } = whole ?? excerpt(run, main, job);
    result.warnings.push(...warnings);
    const spindle = spindleOfRun(run, signal);
    if (spindle) {
      const { rpm, speedSource, revolutions, mean, ...analysis } = asRead(analyseRun(signal, spindle));
      result.analysis = { rpm, speedSource, revolutions, mean };
      result.warnings.push(...analysis.warnings);
      if (whole) result.window = analysis.window;
    } else if (!main) {
      throw new InputError("No cut was found. If there is one, enter the spindle speed under Conditions.");
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    result.warnings.push({
      code: result.window ? "not-analysed" : "no-cut",
      message: error.message,
      ...(error.wording && { wording: { message: error.wording } }),
    });
  }
  return result;
}

/** The forces as means of so many samples that the whole run fits in memory. */
function slowed(run: Run, job: Job): ForceSignal {
  const factor = Math.ceil(run.samples / HELD_WHOLE);
  const length = Math.floor(run.samples / factor);
  const forces: PerAxis<Float64Array | null> = [null, null, null];
  for (let at = 0, step = Math.ceil(PIECE / factor); at < length; at += step) {
    job.progress(at / length, "Looking for cuts");
    const { signal } = job.reader().readSignal(run, at * factor, (at + step) * factor);
    signal.forces.forEach(
      (axis, place) => axis && (forces[place] ??= new Float64Array(length)).set(decimate(axis, factor), at),
    );
  }
  return { rate: run.rate / factor, forces };
}

/** The middle of a cut at the full rate, zeroed on the air that it no longer includes. */
function excerpt(
  run: Run,
  cut: FoundCut | undefined,
  job: Job,
): { signal: ForceSignal; warnings: RunSummary["warnings"] } {
  const span: Span = middleOf(cut ? samplesIn(run, cut.window) : [0, run.samples], HELD_WHOLE);
  const read = job.reader().readSignal(run, ...span);
  const timing = { start: span[0] / run.rate, interval: 1 / run.rate };
  read.signal.forces.forEach((axis, place) => axis && subtractZero(axis, cut?.zero ?? [], { place, ...timing }));
  return read;
}
