import { rounded, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { highestOf, meansIn, steady } from "../harmonics.js";
import { combine, dot } from "../least-squares.js";
import { rearranged } from "../sensor.js";
import { byTheOthers, type Explanation, type Trial } from "./declaration.js";
import { FEED_TOLERANCE } from "./feed.js";

/** A zero that is off by more than this share of the force would show in the air. */
const MOST_ZERO = 0.3;

/** One run that is stronger or weaker throughout, as at a hard spot or another depth, or whose zero is off. */
export const outlier: Explanation = {
  title: "one run that differs from the rest",
  whose: "material",
  decides: "Cut that run again.",
  trials: ({ runs }) =>
    (runs.length > 3 ? byTheOthers(runs) : []).flatMap(({ run: { index, name, role, mapping }, miss, whole }) => {
      const size = Math.hypot(...whole);
      const trial = (start: number[], mended: (measured: Float64Array, values: number[]) => Float64Array): Trial => ({
        values: start,
        ranges: start.map(() => (start.length > 1 ? [-MOST_ZERO, MOST_ZERO, 0.5] : [-0.9, 9, 0.5])),
        among: runs.length,
        about: String(index),
        read: ({ measured }, values, run) => (run.index === index ? { measured: mended(measured, values) } : undefined),
        holds: (values) => Math.hypot(...values) > FEED_TOLERANCE,
        warn({ values, evidence }) {
          const message = say`The mean force of ${name} is ${rounded(100 * Math.hypot(...values))} % away from what the other runs predict. ${evidence}`;
          // A check run that misses has its own warning.
          return role === "fit" ? [warning("outlier", message, { run: index })] : [];
        },
      });
      // The values are shares of the run's force.
      const zero = meansIn(rearranged(steady(miss, 0), mapping)).map((force) =>
        Math.max(-MOST_ZERO, Math.min(MOST_ZERO, force / size)),
      );
      return [
        trial([Math.max(-0.9, dot(miss, whole) / size ** 2)], (measured, [more]) =>
          combine([measured], [1 / (1 + more)]),
        ),
        trial(zero, (measured, off) => combine([measured, steady(off, highestOf(measured))], [1, -size])),
      ].filter(({ values }) => Math.hypot(...values) > FEED_TOLERANCE / 2);
    }),
};
