import { say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { leastBy } from "../least-squares.js";
import type { Observation } from "../observation.js";
import { type Explanation, recut } from "./declaration.js";

/** Less is no news, and more is a mistyped speed or sample rate, which changes no chip. */
const SLIP = { least: 0.005, most: 0.08 };
const slipOf = ({ cut, rpm }: Observation): number => cut.rpm / rpm - 1;

/** A spindle that slips under load takes thicker chips, because the table keeps its pace. */
export const slip: Explanation = {
  title: "the spindle's slip",
  whose: "rig",
  assumed: true,
  decides: "Measure the spindle's speed in the cut with a tachometer.",
  trials({ runs }) {
    const worst = leastBy(runs, (run) => -Math.abs(slipOf(run)));
    if (!(Math.abs(slipOf(worst)) > SLIP.least && Math.abs(slipOf(worst)) < SLIP.most)) return [];
    const cure = "Check the sample rate, and if it is right, enter each run's measured speed with its table feed.";
    return [
      {
        values: [],
        read: recut(runs, (_, { feed }, run) => ({ feed: feed * (1 + slipOf(run)) })),
        warn: ({ evidence }) => [
          warning(
            "speed",
            say`The spindle turned at ${worst.rpm.toFixed(0)} rpm in ${worst.name}, not at the stated ${worst.cut.rpm} rpm. If the table kept its pace, the chips differed as much. ${evidence}`,
            { cure },
          ),
        ],
      },
    ];
  },
};
