// A study's run with a program: its forces along the path, and its recording laid over them.
import { basename } from "node:path";
import { calibrate } from "../../calibration/fit/index.js";
import { dot } from "../../calibration/fit/least-squares.js";
import { compareStretch, errorOver, POOR_MISFIT } from "../../calibration/fit/stretches.js";
import { InputError } from "../../calibration/input-error.js";
import { perAxis, type PerAxis } from "../../calibration/model/axes.js";
import { countBelow } from "../../calibration/numbers.js";
import type { Overlay } from "../../calibration/part/overlay/lay-over.js";
import { totalsOf } from "../../calibration/part/path.js";
import { type PartOptions, type PathForces, predictPart } from "../../calibration/part/predict-part.js";
import { type Part, type Steps, stepsOf } from "../../calibration/part/steps.js";
import { quantity, rounded, say } from "../../calibration/phrase.js";
import { calibratedLaw } from "../../calibration/prediction/from-calibration.js";
import type { ForceSource } from "../../calibration/prediction/planned-cut.js";
import { median } from "../../calibration/signal/statistics.js";
import type { CompleteStudy, Study } from "../../calibration/study.js";
import { type Warning, warning } from "../../calibration/warnings.js";
import type { PartResult, PathColumns, RecordedPart } from "../contract/part.js";
import { partOf } from "../formats/gcode/part.js";
import { toolPhrase } from "../presentation/conditions-text.js";
import { describeSource } from "../presentation/lobe-views.js";
import { pickSteps, thinned } from "../presentation/path-columns.js";
import type { Job } from "../runtime/job.js";
import { findStoredRuns, plainStudy } from "../studies/complete-study.js";
import { measurePart } from "../studies/measure-part.js";

/** Steps in the path that is drawn while the work goes on. */
const PREVIEW = 4000;
/** More steps than a frame of a recording holds. */
const BESIDE = 40;

type Recorded = Pick<PathColumns, "time" | "measured" | "expected">;

/** The first `done` steps, taking every `stride`th. */
function columnsOf(
  { moves }: Part,
  steps: Steps,
  forces: PathForces & Recorded,
  done = steps.count,
  stride = 1,
): PathColumns {
  const kept: number[] = [];
  const jumps: number[] = [];
  for (let step = 0, jumped = 1; step < done; step++) {
    const { kind } = moves[steps.move[step]];
    if (kind === "rapid" && !forces.marks[step]) jumped = 1;
    else if (kind !== "wait" && step % stride === 0) {
      kept.push(step);
      jumps.push(jumped);
      jumped = 0;
    }
  }
  const { at, ...columns } = pickSteps({ ...forces, distance: steps.distance, at: steps.at }, steps.count, kept);
  const line = Int32Array.from(kept, (step) => moves[steps.move[step]].line);
  return { ...columns, at: Float32Array.from(at), line, jumps: Uint8Array.from(jumps) };
}

/** Sets each stretch against the forces that were predicted at its true feed. */
function compared(steps: Steps, overlay: Overlay, paced: PathForces, name: string): RecordedPart {
  const { time, pace: _pace, measured: _measured, warnings: _warnings, ...summary } = overlay;
  const { length } = steps;
  const startOf = (step: number): number =>
    (time[step - 1] * length[step] + time[step] * length[step - 1]) / (length[step - 1] + length[step]);
  const stretches = overlay.stretches.map((stretch) => {
    const [mean, peak] = [0, 0].map(() => perAxis(() => 0));
    let total = 0;
    const [from, to] = stretch.distance.map((distance) => countBelow(steps.distance, distance));
    // Its window of time may begin and end within a step, or in the air beside it.
    for (let step = Math.max(0, from - BESIDE); step < Math.min(steps.count, to + BESIDE); step++) {
      const seconds = Math.min(stretch.window[1], startOf(step + 1)) - Math.max(stretch.window[0], startOf(step));
      if (!(seconds > 0) || Number.isNaN(paced.resultant[step])) continue;
      total += seconds;
      for (let axis = 0; axis < 3; axis++) {
        mean[axis] += seconds * paced.mean[3 * step + axis];
        peak[axis] += seconds * paced.peak[3 * step + axis];
      }
    }
    const averaged = (sums: PerAxis<number>): PerAxis<number> => perAxis((axis) => sums[axis] / total);
    return { ...compareStretch(stretch, averaged(mean)), predictedPeak: averaged(peak) };
  });
  return { ...summary, name, stretches, error: errorOver(stretches) };
}

/** Where the part's own best coefficients explain it and the given ones do not. */
function checkPrediction({ stretches, error, misfit }: RecordedPart): Warning[] {
  if (error === null || error < 100 * (POOR_MISFIT + misfit)) return [];
  const [measured, model] = (["mean", "predictedMean"] as const).map((key) =>
    stretches.flatMap((each) => each[key].map((force) => force ?? 0)),
  );
  const scale = dot(measured, model) / dot(model, model);
  const depth = median(stretches.map(({ cut }) => cut.depth));
  const top = say`The recorded forces are about ${rounded(100 * scale)} % of the model's, as from a stock whose top is
    ${quantity(Math.abs(scale - 1) * depth, "mm", 2)} ${scale > 1 ? "higher" : "lower"}, or from other coefficients.`;
  const message = say`The model misses the mean forces by ${rounded(error)} %. ${Math.abs(scale - 1) > error / 200 ? top : ""}`;
  return [
    warning("poor-prediction", message, { cure: "Measure the stock. If it is right, calibrate from this part." }),
  ];
}

export interface PartWork extends Pick<PartOptions, "tips"> {
  /** Without one, the forces come from the run's recording. */
  source?: ForceSource;
}

export function cutPart(complete: CompleteStudy, index: number, { source, tips }: PartWork, job: Job): PartResult {
  const entry = complete.runs[index];
  if (entry?.program === undefined)
    throw new InputError(`Run ${index + 1} of the study has no "program". Give it a G-code file, and its "stock".`);
  const alone = { ...complete, fit: undefined, runs: [{ ...entry, role: undefined }] };
  const study: Study = plainStudy(alone);
  const part = partOf(study, entry);
  const steps = stepsOf(part);
  const [stored] = findStoredRuns(alone, job);
  if (entry.id !== undefined && !stored) throw new InputError("The recording was erased from the project.");
  const isRecorded = stored !== undefined || entry.file !== undefined;
  const laid = isRecorded
    ? measurePart(study, 0, entry, stored, job, (done) =>
        job.progress(0.6 * done, "Laying the recording over the path"),
      )
    : undefined;
  const fit =
    laid && !source
      ? calibrate(study, [{ ...laid.overlay, warnings: [...laid.warnings, ...laid.overlay.warnings] }])
      : undefined;
  const used = source ?? (fit && { law: calibratedLaw(fit) });
  if (!used)
    throw new InputError(
      "There is nothing to predict from. Choose coefficients or a material, or give a recording of the part.",
    );

  const [begun, share] = laid ? [0.6, 0.2] : [0, 1];
  const { forces, ...predicted } = predictPart(part, steps, used, {
    tips,
    describeTool: toolPhrase,
    onProgress: (done, sofar) =>
      job.progress(begun + (share * done) / steps.count, "Cutting the stock", () =>
        thinned(columnsOf(part, steps, sofar, done, Math.ceil(steps.count / PREVIEW / 4)), PREVIEW),
      ),
  });
  const onProgress = (done: number): void => job.progress(0.8 + (0.2 * done) / steps.count, "Comparing");
  const paced = laid && predictPart(part, steps, used, { pace: laid.overlay.pace, onProgress }).forces;
  const recorded = laid && paced && { time: laid.overlay.time, measured: laid.overlay.measured, expected: paced.mean };
  const recording = laid && paced && compared(steps, laid.overlay, paced, entry.name ?? "");
  const ofRecording = fit?.warnings ?? (laid ? [...laid.warnings, ...laid.overlay.warnings] : []);
  return {
    name: basename(entry.program),
    simulated: Boolean(laid?.source.simulated || ("set" in used && used.set.simulated)),
    stock: part.stock,
    tools: [...part.tools].map(([number, tool]) => ({ number, tool })),
    source: fit ? "the coefficients that fit the recording" : describeSource(used),
    ...totalsOf(part.moves),
    ...predicted,
    path: columnsOf(part, steps, { ...forces, ...recorded }),
    ...(recording && { recording }),
    ...(fit && { fit: { coefficients: fit.coefficients, intervals: fit.intervals, verdict: fit.verdict } }),
    warnings: [...ofRecording, ...(recording && !fit ? checkPrediction(recording) : []), ...predicted.warnings],
  };
}
