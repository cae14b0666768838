// A recording as short frames of whole revolutions, in whose means the teeth no longer show.
import { InputError } from "../../input-error.js";
import { countWhile } from "../../numbers.js";
import { longGaps, type MeasuredForces, type Span, spansWhere, touchesGap } from "../../signal/measured-forces.js";
import { median, meanOf, quantile } from "../../signal/statistics.js";

/** Vectors have three entries for each frame, in the dynamometer's channels, and 0 for one that was not measured. */
export interface Frames {
  count: number;
  /** Of each frame. */
  seconds: number;
  /** The channels that were measured. */
  places: number[];
  /** N, as recorded. */
  mean: Float64Array;
  low: Float32Array;
  high: Float32Array;
  /** The RMS about the mean, over all channels, N. */
  ripple: Float64Array;
  /** 1 where samples were lost. */
  lost: Uint8Array;
}

/** Seconds. */
const SHORTEST = 0.02;

/** `revolution` is in seconds. */
export function framesOf(forces: MeasuredForces, revolution: number): Frames {
  const { rate, length, axes, places } = forces;
  const seconds = revolution * Math.ceil(Math.max(SHORTEST, 4 / rate) / revolution);
  const [span, gaps] = [seconds * rate, longGaps(forces)];
  const count = Math.floor(length / span);
  if (count < 20) throw new InputError("The recording is too short to be laid over a program.");
  const [low, high] = [0, 0].map(() => new Float32Array(3 * count));
  const frames = {
    count,
    seconds,
    places,
    low,
    high,
    mean: new Float64Array(3 * count),
    ripple: new Float64Array(count),
  };
  axes.forEach((samples, which) => {
    for (let frame = 0; frame < count; frame++) {
      const [from, to, at] = [frame * span, Math.min(length, (frame + 1) * span), 3 * frame + places[which]];
      let [total, squares, least, most] = [0, 0, Infinity, -Infinity];
      for (let i = Math.floor(from); i < to; i++) {
        // A sample at a frame's edge is shared with its neighbour.
        const [value, share] = [samples[i], Math.min(i + 1, to) - Math.max(i, from)];
        total += share * value;
        squares += share * value * value;
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
      [frames.mean[at], low[at], high[at]] = [total / span, least, most];
      frames.ripple[frame] = Math.sqrt(frames.ripple[frame] ** 2 + Math.max(0, squares / span - (total / span) ** 2));
    }
  });
  const lost = Uint8Array.from({ length: count }, (_, frame) =>
    Number(touchesGap(gaps, frame * span, (frame + 1) * span)),
  );
  return { ...frames, lost };
}

/** What the dynamometer reads with no load. */
export interface Zero {
  /** N, three for each frame. */
  level: Float64Array;
  /** How far that may be off on each channel, as a standard deviation in N. */
  doubt: number[];
  /** The frames that gave it. */
  air: Span[];
}

/** The frames in which no tooth shows. A steady force without a ripple is rare, but is among them. */
function quietOf({ ripple, lost }: Frames): (frame: number) => boolean {
  const kept = ripple.filter((_, frame) => !lost[frame]);
  const floor = 2 * quantile(kept, 0.01) + 0.02 * quantile(kept, 0.99);
  return (frame) => !lost[frame] && ripple[frame] <= floor;
}

/** Straight lines through the medians of the quiet frames among `isAir`, half a second at a time. */
export function zeroOf(frames: Frames, isAir: (frame: number) => boolean): Zero {
  const { count, mean, seconds } = frames;
  const isQuiet = quietOf(frames);
  const air = spansWhere(count, (frame) => isAir(frame) && isQuiet(frame)).filter(([from, to]) => to - from >= 4);
  const knots = air.flatMap(([from, to]) => {
    const parts = Math.ceil(((to - from) * seconds) / 0.5);
    return Array.from({ length: parts }, (_, part) => {
      const [first, last] = [part, part + 1].map((i) => Math.round(from + ((to - from) * i) / parts));
      const channel = (axis: number): number[] =>
        Array.from({ length: last - first }, (_, i) => mean[3 * (first + i) + axis]);
      return { at: (first + last - 1) / 2, level: [0, 1, 2].map((axis) => median(channel(axis))) };
    });
  });
  const between = (a: (typeof knots)[0], b: (typeof knots)[0], at: number, axis: number): number =>
    a === b ? a.level[axis] : a.level[axis] + ((b.level[axis] - a.level[axis]) * (at - a.at)) / (b.at - a.at);
  const level = new Float64Array(3 * count);
  for (let frame = 0; frame < count && knots.length > 0; frame++) {
    const next = countWhile(knots.length, (i) => knots[i].at < frame);
    const [before, after] = [knots[Math.max(0, next - 1)], knots[Math.min(knots.length - 1, next)]];
    for (let axis = 0; axis < 3; axis++) level[3 * frame + axis] = between(before, after, frame, axis);
  }
  // How well each knot follows from its neighbours, and a tenth of the drift, whose course no air shows.
  const doubt = [0, 1, 2].map((axis) => {
    const misses = knots
      .slice(1, -1)
      .map((knot, i) => (knot.level[axis] - between(knots[i], knots[i + 2], knot.at, axis)) ** 2);
    const drift = (knots.at(-1)?.level[axis] ?? 0) - (knots[0]?.level[axis] ?? 0);
    return Math.hypot(misses.length > 0 ? Math.sqrt(meanOf(misses)) : 0, 0.1 * drift);
  });
  return { level, doubt, air };
}

/** Before the path says where the air is: the quiet at the recording's two ends, or else wherever it is. */
export function firstZeroOf(frames: Frames): Zero {
  const isQuiet = quietOf(frames);
  const quiet = spansWhere(frames.count, isQuiet);
  const ends = quiet.filter(([from, to]) => from < 4 || to > frames.count - 4);
  const zero = zeroOf(frames, (frame) => ends.some(([from, to]) => frame >= from && frame < to));
  return zero.air.length > 0 ? zero : zeroOf(frames, isQuiet);
}

/** Whether the forces ever change by more than the noise, or than the ripple of a steady cut. */
export function showsChange({ mean, ripple }: Frames, { level }: Zero): boolean {
  const changes = mean.map((force, i) => Math.abs(force - level[i]));
  return quantile(changes, 0.999) > quantile(ripple, 0.01);
}
