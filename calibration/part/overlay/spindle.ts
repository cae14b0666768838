// The spindle's true speed, since its knob changes the feed per tooth as much as the feed's does.
import type { MeasuredForces } from "../../signal/measured-forces.js";
import { searchSpindle } from "../../signal/spindle-search.js";
import { indexOfLargest, median } from "../../signal/statistics.js";
import type { Part, Steps } from "../steps.js";
import { framesOf } from "./frames.js";
import type { UnitLoads } from "./unit-loads.js";

/** The speed at which most of the path is cut, and the true speed over the programmed one, or 1 unless the teeth show another. */
export function spindleOf(
  forces: MeasuredForces,
  { moves }: Part,
  steps: Steps,
  loads: UnitLoads,
): { rpm: number; ratio: number } {
  const kinds = new Map<string, { rpm: number; flutes: number; seconds: number }>();
  loads.cutter.forEach((cutter, step) => {
    if (cutter < 0) return;
    const [{ rpm, feed }, { flutes }] = [moves[steps.move[step]], loads.cutters[cutter]];
    const kind = kinds.get(`${rpm} ${flutes}`) ?? { rpm, flutes, seconds: 0 };
    kind.seconds += (60 * steps.length[step]) / feed;
    kinds.set(`${rpm} ${flutes}`, kind);
  });
  const used = [...kinds.values()].sort((a, b) => b.seconds - a.seconds).slice(0, 12);
  const { rpm } = used[0];
  // The three stretches of some forty revolutions in which the teeth are loudest.
  const { ripple, seconds, count } = framesOf(forces, 60 / rpm);
  const width = Math.min(count, Math.ceil(2400 / rpm / seconds));
  const loudness = Float64Array.from({ length: Math.floor(count / width) }, (_, i) =>
    median(ripple.subarray(i * width, (i + 1) * width)),
  );
  const ratios = [0, 1, 2].flatMap(() => {
    const loudest = indexOfLargest(loudness);
    const [from, to] = [loudest, loudest + 1].map((i) => Math.floor(i * width * seconds * forces.rate));
    const load = loudness[loudest];
    loudness[loudest] = 0;
    const found = used.flatMap((kind) => {
      const line = load > 0 ? searchSpindle(forces, [from, to], { ...kind, load }) : undefined;
      return line ? [(60 * line.frequency) / kind.rpm] : [];
    });
    return found.sort((a, b) => Math.abs(Math.log(a)) - Math.abs(Math.log(b))).slice(0, 1);
  });
  const ratio = ratios.find((one) => ratios.filter((other) => Math.abs(other / one - 1) < 0.01).length >= 2);
  // Where the path turns, the teeth meet the cut a little sooner or later. So a small difference proves nothing.
  return { rpm, ratio: ratio && Math.abs(ratio - 1) > 0.015 ? ratio : 1 };
}
