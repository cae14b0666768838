import { rounded, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { axisOf, placeOf, torqueIn, withTorque } from "../harmonics.js";
import { combine, zeros } from "../least-squares.js";
import type { Explanation } from "./declaration.js";

/** A dynamometer that is worse than this is broken. */
const MOST = 0.12;

/**
 * Channels that read a little of each other, or differ a little in scale. The part of that which turns x and y about z
 * gives exactly the forces of other coefficients, so it is not among these values and stays unseen.
 */
export const crosstalk: Explanation = {
  title: "crosstalk between the channels",
  whose: "rig",
  decides: "Pull on the dynamometer along each axis with a known weight, and watch the other two.",
  trials: ({ hasShapes, runs }) =>
    (hasShapes && runs.every(({ mean, analysis }) => !mean.includes(null) && !analysis?.rotating) ? [2, 6] : []).map(
      (count) => ({
        values: Array<number>(count).fill(0),
        ranges: Array.from({ length: count }, () => [-MOST, MOST, MOST] as const),
        read({ measured }, [xy, unequal, zx = 0, zy = 0, xz = 0, yz = 0]) {
          const forces = withTorque(measured, 0);
          const [channels, mended] = [[0, 1, 2].map((axis) => axisOf(forces, axis)), zeros(measured.length)];
          const matrix = [
            [1 - unequal, -xy, -xz],
            [-xy, 1 + unequal, -yz],
            [-zx, -zy, 1],
          ];
          matrix.forEach((row, axis) => mended.set(combine(channels, row), placeOf(mended, axis)));
          return { measured: withTorque(mended, torqueIn(measured)) };
        },
        warn: ({ values, evidence }) => [
          warning(
            "channels-mix",
            say`The channels read up to ${rounded(100 * Math.max(...values.map(Math.abs)), 2)} % of each other, or differ so in scale. ${evidence}`,
          ),
        ],
      }),
    ),
};
