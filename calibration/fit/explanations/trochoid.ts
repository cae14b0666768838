import { leans } from "../../model/lean.js";
import { say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import type { Explanation } from "./declaration.js";

/** The plain model takes each tooth's path for a circle. That errs where the feed is large for the radius or the width. */
export const trochoid: Explanation = {
  title: "the true chip",
  whose: "cutter",
  usual: true,
  decides: "Cut the same feeds at a greater width, where the chip is nearer to a circle's.",
  // The model knows the true chip of an upright cutter only.
  trials: ({ runs }) =>
    runs.every(({ reading }) => leans(reading.cut))
      ? []
      : [
          {
            values: [],
            read: () => ({ trochoid: true }),
            warn: ({ evidence }) => [
              warning(
                "trochoid",
                say`At these feeds the teeth's paths are far from circles, so the true chip differs from the plain model's. ${evidence}`,
              ),
            ],
          },
        ],
};
