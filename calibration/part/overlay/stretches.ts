// An aligned recording in stretches, each with its measured mean and what the coefficients would make of it.
import type { Stretch } from "../../fit/stretches.js";
import { perAxis } from "../../model/axes.js";
import { type Alignment, isSeen, measuredOf, readingsOn, type Scene } from "./alignment.js";
import { AIR } from "./unit-loads.js";

/** A part gets about so many, unless it is in more pieces. None is shorter than some frames. */
const [STRETCHES, FEWEST_FRAMES] = [60, 5];

/** `spindleRatio` is the true speed over the programmed one. */
export function stretchesOf(scene: Scene, alignment: Alignment, spindleRatio: number): Stretch[] {
  const { part, steps, loads, frames, zero, mapping } = scene;
  const [{ cutter, units }, measured, { places }] = [readingsOn(scene, alignment), measuredOf(scene), alignment];
  const stepAt = (frame: number): number => Math.min(steps.count - 1, Math.floor(places[frame]));
  const moveAt = (frame: number): (typeof part.moves)[number] => part.moves[steps.move[stepAt(frame)]];
  const wanted = Math.max(FEWEST_FRAMES, cutter.filter((index) => index >= 0).length / STRETCHES);
  const spans: [number, number][] = [];
  for (let from = 0, to = 1; from < frames.count; from = to++) {
    if (cutter[from] < 0) continue;
    const { feed } = moveAt(from + 1);
    const goesOn = (frame: number): boolean =>
      cutter[frame] === AIR
        ? cutter.subarray(frame, frame + FEWEST_FRAMES).includes(cutter[from])
        : cutter[frame] === cutter[from];
    while (to < frames.count && goesOn(to) && (to - from < FEWEST_FRAMES || moveAt(to).feed === feed)) to++;
    const parts = to - from < FEWEST_FRAMES ? 0 : Math.max(1, Math.floor((to - from) / wanted));
    const edge = (i: number): number => Math.round(from + ((to - from) * i) / parts);
    for (let i = 0; i < parts; i++) spans.push([edge(i), edge(i + 1)]);
  }
  return spans.flatMap(([from, to]): Stretch[] => {
    const over = (value: (frame: number) => number): number => {
      let total = 0;
      for (let frame = from; frame < to; frame++) total += value(frame);
      return total / (to - from);
    };
    const sizeAt = (step: number): number => Math.hypot(...loads.units.subarray(18 * step, 18 * step + 3));
    const cutting = Array.from({ length: stepAt(to) - stepAt(from) + 1 }, (_, i) => stepAt(from) + i).filter(
      (step) => loads.cuts[step],
    );
    const usual = cutting.toSorted((a, b) => sizeAt(a) - sizeAt(b))[cutting.length >> 1];
    const cut = loads.cuts[usual];
    if (!cut) return [];
    const ends = [cutting[0], cutting[cutting.length - 1]];
    const peakAt = (frame: number, axis: number): number => {
      const at = 3 * frame + mapping[axis].channel;
      return Math.max(frames.high[at] - zero.level[at], zero.level[at] - frames.low[at]);
    };
    return [
      {
        tool: loads.cutters[loads.cutter[usual]],
        lines: ends.map((step) => part.moves[steps.move[step]].line) as [number, number],
        distance: ends.map((step, i) => steps.distance[step] + (i - 0.5) * steps.length[step]) as [number, number],
        window: [from * frames.seconds, to * frames.seconds],
        cut: { ...cut, rpm: cut.rpm * spindleRatio, feed: (cut.feed * alignment.machine.override) / spindleRatio },
        mean: perAxis((axis) => (isSeen(scene, axis) ? over((frame) => measured[3 * frame + axis]) : null)),
        byDelay: perAxis(
          (axis) => (measured[3 * (to - 1) + axis] - measured[3 * from + axis]) / (to - from) / frames.seconds,
        ),
        peak: perAxis((axis) => (isSeen(scene, axis) ? over((frame) => peakAt(frame, axis)) : null)),
        meanGradient: perAxis((axis) =>
          Array.from(
            { length: 6 },
            (_, j) => over((frame) => units[18 * frame + 3 * j + axis]) / (j < 3 ? spindleRatio : 1),
          ),
        ),
      },
    ];
  });
}
