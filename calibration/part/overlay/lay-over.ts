// Lays a recording over the program that it was cut by. Nothing is needed but the forces: no coefficients and no clock.
import { leastBy } from "../../fit/least-squares.js";
import { type PartAnalysis, POOR_MISFIT } from "../../fit/stretches.js";
import { InputError } from "../../input-error.js";
import { formatAxes, parseAxes, perAxis } from "../../model/axes.js";
import type { Conventions } from "../../model/force-law.js";
import { sum } from "../../numbers.js";
import { rounded, say } from "../../phrase.js";
import { checkClipping } from "../../signal/clipping.js";
import type { ForceSignal, TimeWindow } from "../../signal/force-signal.js";
import { measuredForces, type MeasuredForces, type Span } from "../../signal/measured-forces.js";
import { median } from "../../signal/statistics.js";
import { type Warning, warning } from "../../warnings.js";
import { linesText } from "../marks.js";
import type { Part, Steps } from "../steps.js";
import { type Alignment, measuredOf, readingsOn, refined, type Scene, USUAL_MACHINE, warped } from "./alignment.js";
import { firstZeroOf, framesOf, showsChange, zeroOf } from "./frames.js";
import { misfitOf, offPaceOf } from "./misfit.js";
import { mountingOf } from "./mounting.js";
import { spindleOf } from "./spindle.js";
import { betterStock, type Fitted } from "./stock-faces.js";
import { stretchesOf } from "./stretches.js";
import { Timeline } from "./timeline.js";
import { AIR, unitLoadsOf } from "./unit-loads.js";

export interface OverlayOptions {
  /** The channels that give the force on the tool along the machine's x, y and z; default "x,y,z". */
  axes?: string;
  conventions?: Conventions;
  /** Skips the search for a stock that fits better. */
  unchecked?: boolean;
  /** Called often, with the share of the work that is done. It may throw, to end the work. */
  onProgress?(fraction: number): void;
}

export interface Overlay extends PartAnalysis {
  /** For each step: when its middle was reached, in seconds of the recording, or NaN. */
  time: Float64Array;
  /** For each step: its feed per tooth over the programmed one. */
  pace: Float32Array;
  /** N, three for each step, on the tool and in the machine's axes; NaN where it was not measured. */
  measured: Float32Array;
}

/** Only their ratios matter, and only until the first fit. */
const USUAL_COEFFICIENTS = [1000, 350, 200, 20, 20, 3];
const OVERRIDES = [1, 0.85, 1.2, 0.7, 1.45, 0.5, 2, 0.3];
/** A misfit that no recording of this program would have. */
const FOREIGN = 0.25;
/** How far a spindle's knob is believed to go. Further off, the flutes are likelier to be wrong. */
const SPINDLE_KNOB = 0.22;
/** The highest feed override of any machine, and how far from 100 % one is usually turned. */
const FEED_KNOB = 2.1;
const USUAL_KNOB = 0.55;
/** The share of the cutting that may be out of step with a plain machine. */
const OFF_PACE = 0.25;

const percent = (share: number): string => `${rounded(100 * share, 3)} %`;

const foreign = (why: string, advice: string): InputError =>
  new InputError(`This recording does not belong to this program: ${why}. If it does, ${advice}.`);

function withZero(scene: Scene, alignment: Alignment): Scene {
  const { cutter } = readingsOn(scene, alignment);
  const zero = zeroOf(scene.frames, (frame) =>
    cutter.subarray(Math.max(0, frame - 3), frame + 4).every((each) => each === AIR),
  );
  return { ...scene, zero };
}

function align(start: Scene, by: "size" | "direction", axialSign: number, tick: () => void): Fitted {
  const usual = start.loads.cutters.map(() =>
    USUAL_COEFFICIENTS.map((value, j) => (j % 3 === 2 ? axialSign * value : value)),
  );
  const machines = OVERRIDES.map((override) => ({ ...USUAL_MACHINE, override }));
  let [scene, alignment] = [start, warped(start, machines, usual, by)];
  let best: Fitted | undefined;
  // Each round knows the mounting, the coefficients and the pace better than the last.
  for (let round = 0; round < 4; round++) {
    tick();
    const { mapping, coefficients } = mountingOf(scene, alignment, start.mapping, axialSign);
    const isSettled = formatAxes(mapping) === formatAxes(scene.mapping);
    if (best && isSettled && best.misfit < 0.015) break;
    scene = { ...scene, mapping };
    alignment = refined(scene, warped(scene, round === 0 ? machines : [alignment.machine], coefficients, "force"));
    const zeroed = withZero(scene, alignment);
    alignment = refined(zeroed, alignment, [0.02, 0.02]);
    const [misfit, before] = [misfitOf(zeroed, alignment), best?.misfit ?? Infinity];
    if (misfit < before || !isSettled) best = { scene: zeroed, alignment, misfit };
    if (isSettled && misfit > 0.9 * before) break;
  }
  return best as Fitted;
}

/** Each step's time, pace and measured force. */
function alongPath({ scene, alignment }: Fitted, spindleRatio: number): Pick<Overlay, "time" | "pace" | "measured"> {
  const { part, steps, frames, mapping } = scene;
  const [timeline, forces] = [new Timeline(part, steps, alignment.machine), measuredOf(scene)];
  const times = alignment.places.map((place) => timeline.timeAt(place));
  const advances = times.slice(1).map((to, i) => (timeline.isOpen(times[i], to) ? frames.seconds : to - times[i]));
  const time = new Float64Array(steps.count).fill(NaN);
  const pace = new Float32Array(steps.count).fill(alignment.machine.override / spindleRatio);
  const measured = new Float32Array(3 * steps.count).fill(NaN);
  for (let step = 0, frame = 0; step < steps.count; step++) {
    const [from, to] = [timeline.starts[step], timeline.starts[step + 1]];
    const middle = (from + to) / 2;
    while (frame < frames.count && times[frame + 1] <= middle) frame++;
    if (frame === frames.count || middle < times[0] || timeline.nominal[step] === 0) continue;
    const place = frame + (middle - times[frame]) / (times[frame + 1] - times[frame]);
    time[step] = place * frames.seconds;
    // One frame alone is too short to tell the feed by.
    const usual = median(advances.subarray(Math.max(0, frame - 3), frame + 4));
    pace[step] = (timeline.nominal[step] * Math.max(0.01, usual / frames.seconds)) / (to - from) / spindleRatio;
    const before = Math.max(0, Math.min(frames.count - 2, Math.floor(place - 0.5)));
    const share = Math.max(0, Math.min(1, place - 0.5 - before));
    for (let axis = 0; axis < 3 && !frames.lost[before] && !frames.lost[before + 1]; axis++) {
      if (frames.places.includes(mapping[axis].channel))
        measured[3 * step + axis] = (1 - share) * forces[3 * before + axis] + share * forces[3 * before + 3 + axis];
    }
  }
  return { time, pace, measured };
}

function checkRecording(
  forces: MeasuredForces,
  { frames, zero }: Scene,
  [from, to]: TimeWindow,
  overloads?: TimeWindow[],
): Warning[] {
  const inSamples = (span: Span, seconds: number): Span =>
    span.map((at) => Math.floor(at * seconds * forces.rate)) as Span;
  const spans = { cut: inSamples([from, to], 1), air: zero.air.map((span) => inSamples(span, frames.seconds)) };
  const level = perAxis((channel) => zero.level[channel]);
  const lost = frames.lost.reduce((count, each) => count + each, 0);
  return [
    ...checkClipping(forces, spans, { zero: [{ time: 0, level }] }, overloads),
    ...(zero.air.length > 0 ? [] : [warning("no-air", "The recording holds no air, so its forces were not zeroed.")]),
    ...(lost > 0 ? [warning("gaps", `Lost samples leave out ${percent(lost / frames.count)} of the recording.`)] : []),
  ];
}

/**
 * Throws an InputError for a recording that belongs to another program. Where the forces prove the mounting or the
 * stock to be off, a warning says so, and the rest is given with the mounting put right and the stock as it is stated.
 */
export function layOver(part: Part, steps: Steps, signal: ForceSignal, options: OverlayOptions = {}): Overlay {
  const { conventions = {}, unchecked, onProgress } = options;
  const progress = (done: number): void => onProgress?.((0.3 * done) / steps.count);
  const loads = unitLoadsOf(part, steps, conventions, { withCuts: true, progress });
  if (loads.cutters.length === 0)
    throw new InputError(
      "The program mills nothing from this stock, so no recording can be laid over it. Check the stock.",
    );
  const [forces, stated] = [measuredForces(signal), parseAxes(options.axes)];
  const spindle = spindleOf(forces, part, steps, loads);
  const spindleRatio = spindle.ratio;
  if (Math.abs(spindleRatio - 1) > SPINDLE_KNOB) {
    const advice = "check the flutes and the sample rate, and put the true speed in the program's S words";
    throw foreign(`its teeth pass at ${percent(spindleRatio)} of the programmed rate`, advice);
  }
  const frames = framesOf(forces, 60 / spindle.rpm / spindleRatio);
  const axialSign = conventions.axialSign === "textbook" ? -1 : 1;
  const first = { part, steps, loads, frames, zero: firstZeroOf(frames), mapping: stated };
  if (!showsChange(frames, first.zero)) throw foreign("no cut begins or ends in it", "check its channels");
  const tick = (): void => onProgress?.(0.4);
  const isStated = ({ scene }: Fitted): boolean => formatAxes(scene.mapping) === formatAxes(stated);
  let fitted = align(first, "size", axialSign, tick);
  // Before the mounting or the recording is doubted, the stated axes get a search of their own.
  if (!isStated(fitted) || fitted.misfit > POOR_MISFIT) {
    const doubtOf = (each: Fitted): number => Math.hypot(each.misfit, 0.02) * (isStated(each) ? 0.6 : 1);
    fitted = leastBy([fitted, align(first, "direction", axialSign, tick)], doubtOf);
  }
  const better =
    unchecked && fitted.misfit < FOREIGN ? undefined : betterStock(fitted, conventions, () => onProgress?.(0.7));
  const { scene, alignment, misfit } = fitted;
  const stretches = stretchesOf(scene, alignment, spindleRatio);
  const { override } = alignment.machine;
  const offPace = offPaceOf(scene, alignment);
  const isOdd = offPace > OFF_PACE || Math.abs(spindleRatio - 1) > 0.03 || Math.abs(override - 1) > 0.35;
  const isFarOff = misfit > FOREIGN || (misfit > POOR_MISFIT && isOdd);
  if ((isFarOff && (better?.misfit ?? 1) > POOR_MISFIT) || stretches.length === 0) {
    const advice = "check the tools, the stock, and that the dynamometer lay along the machine's axes";
    throw foreign(`wherever it is laid, ${percent(Math.min(1, misfit))} of its forces stay unexplained`, advice);
  }
  if (override > FEED_KNOB)
    throw foreign(`it would have been fed at ${percent(override)}`, "check its sample rate and the stock");

  const along = alongPath(fitted, spindleRatio);
  const window: TimeWindow = [stretches[0].window[0], stretches[stretches.length - 1].window[1]];
  const warnings = checkRecording(forces, scene, window, signal.overloads);
  const axes = formatAxes(scene.mapping);
  if (axes !== formatAxes(stated)) {
    const message = `The forces follow the path with the axes "${axes}", and not with "${formatAxes(stated)}". Those are used here.`;
    warnings.push(warning("axes", message, { axes, proposal: { axes } }));
  }
  if (better) {
    const gain = `That lowers the misfit from ${percent(misfit)} to ${percent(better.misfit)}.`;
    const message = say`The forces fit a block with ${better.off}. ${gain}`;
    const hasRival = misfitOf(scene, alignment, true) < 1.5 * better.misfit;
    const rival = say`${message} But an edge that wears, or one channel's scale, would explain them about as well.`;
    warnings.push(
      hasRival
        ? warning("ambiguous", rival, { cure: "Measure the block, and look at the edge." })
        : warning("stock", message),
    );
  } else if (misfit > POOR_MISFIT)
    warnings.push(warning("part-misfit", `At best, the model misses the mean forces by ${percent(misfit)}.`));
  if ((!better && offPace > OFF_PACE) || Math.abs(override - 1) > USUAL_KNOB) {
    const message =
      offPace > OFF_PACE
        ? `${percent(offPace)} of the cutting does not keep the program's feeds at any one override.`
        : `The part was fed at ${percent(override)} of the program's feeds.`;
    warnings.push(
      warning("part-misfit", message, {
        cure: "If nobody turned the knob, check that this is the program that was run.",
      }),
    );
  }
  if (Math.abs(spindleRatio - 1) > 0.03)
    warnings.push(
      warning("speed", `The teeth pass at ${percent(spindleRatio)} of the programmed rate, and that speed is used.`, {
        cure: "If nobody turned the spindle's knob, check that this is the program that was run.",
      }),
    );
  const cutting = [...loads.cutter.keys()].filter((step) => loads.cutter[step] >= 0);
  const held = cutting.filter((step) => along.time[step] >= 0);
  if (held.length < 0.98 * cutting.length) {
    const lines = [held[0], held[held.length - 1]].map((step) => part.moves[steps.move[step]].line) as [number, number];
    const message = `The recording holds ${percent(held.length / cutting.length)} of the cuts, in lines ${linesText(lines)}.`;
    warnings.push(warning("part-covered", message));
  }
  const timeAt = (pace: (step: number) => number): number =>
    sum(held.map((step) => steps.length[step] / part.moves[steps.move[step]].feed / pace(step)));
  return {
    ...along,
    axes,
    start: along.time[held[0]],
    override,
    overrideDoubt: alignment.overrideDoubt ?? 0,
    slowing: timeAt((step) => along.pace[step] * spindleRatio) / timeAt(() => override) - 1,
    spindleRatio,
    misfit,
    ...(better && { betterStock: better.stock }),
    zeroDoubt: perAxis((axis) => scene.zero.doubt[scene.mapping[axis].channel]),
    air: scene.zero.air.map(([from, to]): TimeWindow => [from * frames.seconds, to * frames.seconds]),
    stretches,
    warnings,
  };
}
