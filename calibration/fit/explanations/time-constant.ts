import { sum } from "../../numbers.js";
import { rounded, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { highestOf, steady } from "../harmonics.js";
import { combine, dot } from "../least-squares.js";
import type { Explanation, RunNow } from "./declaration.js";

/** 1/s. An amplifier that leaks more slowly loses nothing to speak of. */
const LEAST_LEAK = 0.005;

/** How fast the amplifier leaks, 1/s, by how far the zero has moved against the cut's impulse. */
function leakInAir(runs: RunNow[]): number {
  const steps = runs.flatMap(({ analysis }) => {
    const { charge, zero } = analysis ?? {};
    if (!charge?.whole || !zero) return [];
    return [
      { impulse: charge.whole, step: zero[1].level.map((after, axis) => (zero[0].level[axis] ?? 0) - (after ?? 0)) },
    ];
  });
  return (
    sum(steps.map(({ impulse, step }) => dot(impulse, step))) / sum(steps.map(({ impulse }) => dot(impulse, impulse)))
  );
}

/** A charge amplifier with a short time constant lets a steady force fade. The true force is the reading plus its integral over that constant. */
export const timeConstant: Explanation = {
  title: "the amplifier's time constant",
  whose: "rig",
  decides: "Put a weight on the dynamometer, and see whether its reading holds for a minute.",
  trials({ runs }) {
    const leak = leakInAir(runs);
    if (!(leak > LEAST_LEAK)) return [];
    return [
      {
        values: [leak],
        ranges: [[leak / 1.5, leak * 1.5, leak / 2]],
        read: ({ measured }, [rate], { analysis }) =>
          analysis?.charge && {
            measured: combine([measured, steady(analysis.charge.inWindow, highestOf(measured))], [1, rate]),
          },
        warn: ({ values: [rate], evidence }) => [
          warning(
            "time-constant",
            say`The forces fade and the zero undershoots, as with an amplifier's time constant of ${rounded(1 / rate, 2)} s. ${evidence}`,
          ),
        ],
      },
    ];
  },
};
