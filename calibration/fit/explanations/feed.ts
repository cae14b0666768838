import { significant } from "../../numbers.js";
import { quantity, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { dot } from "../least-squares.js";
import { byTheOthers, type Explanation, recut } from "./declaration.js";

/** A feed that is off by less than this share is within what a material scatters. */
export const FEED_TOLERANCE = 0.08;

export const feed: Explanation = {
  title: "one run with its feed mistyped",
  whose: "user",
  slow: true,
  decides: "Compare each run's feed with the program.",
  trials: ({ runs }) =>
    byTheOthers(runs).flatMap(({ run, miss, cutting }) => {
      const factor = 1 + dot(miss, cutting) / dot(cutting, cutting);
      const { name, index, cut } = run;
      if (!(Math.abs(Math.log(factor)) > FEED_TOLERANCE / 2 && factor < Infinity)) return [];
      return {
        values: [Math.log(factor)],
        ranges: [[-5, 5, 0.3]],
        among: runs.length,
        about: String(index),
        read: recut([run], ([log], now) => ({ feed: now.feed * Math.exp(log) })),
        holds: ([log]) => Math.abs(log) > FEED_TOLERANCE,
        warn({ values: [log], evidence }) {
          // A slipped decimal point is the commonest cause, and gives the exact value.
          const shift = [0.01, 0.1, 10, 100].find((power) => Math.abs(Math.log(power) - log) < 0.15);
          const likely = shift ? significant(cut.feed * shift, 6) : significant(cut.feed * Math.exp(log), 2);
          const message = say`The forces of ${name} are those of ${quantity(likely, "mm", 6)} per tooth, but its feed is given as ${quantity(cut.feed, "mm")}. ${evidence}`;
          const cure = say`Set its feed to ${quantity(likely, "mm", 6)} if that is right, or leave the run out.`;
          return [warning("feed", message, { cure, run: index, proposal: { cuts: [{ run: index, feed: likely }] } })];
        },
      };
    }),
};
