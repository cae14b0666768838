// A mirror makes the force vector swing the wrong way round, which no coefficients can follow. A turn about z only
// turns the coefficients, so that nothing but their plausible ranges can speak for it.
import { type AxesMapping, formatAxes, keepsZ, MAPPINGS, parseAxes, perAxis } from "../../model/axes.js";
import { say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { isMeasured } from "../measurement.js";
import type { Explanation, Trial } from "./declaration.js";

const FRAME = "The model wants the force on the tool, with x along the feed and z up the spindle. Check the mounting.";

export const axes: Explanation = {
  title: "swapped or mirrored axes",
  whose: "user",
  decides: "Push the workpiece by hand along each of the machine's axes, and see which force moves, and which way.",
  trials({ runs, hasShapes }) {
    const [{ mapping: stated }] = runs;
    const measured = (axis: number): boolean => runs.some((run) => isMeasured(run, stated[axis].channel));
    if (!measured(0) || !measured(1)) return [];
    const trial = (change: AxesMapping): Trial => {
      const mapping = perAxis((axis): AxesMapping[number] => {
        const { channel, sign } = stated[change[axis].channel];
        return { channel, sign: sign === change[axis].sign ? 1 : -1 };
      });
      const axes = formatAxes(mapping);
      return {
        values: [],
        // A dynamometer nearly always lies flat.
        among: keepsZ(change) ? 15 : 150,
        read: ({ sensor }) => ({ sensor: { ...sensor, mapping } }),
        warn: ({ evidence }) => [
          warning(
            "axes",
            say`The axes look swapped or mirrored: the forces are those of "${axes}", not of "${formatAxes(stated)}". ${evidence}`,
            {
              cure: `Set the axes to "${axes}". ${FRAME}`,
              axes,
              proposal: { axes },
            },
          ),
        ],
      };
    };
    // A rotating dynamometer's mounting angle takes up any turn, and its hand is checked with its frame.
    if (runs.some(({ analysis }) => analysis?.rotating)) return measured(2) ? [trial(parseAxes("x,y,-z"))] : [];
    // Means alone cannot tell z from x or y.
    return MAPPINGS.slice(1)
      .filter((change) => (measured(2) ? hasShapes || keepsZ(change) : keepsZ(change) && change[2].sign > 0))
      .map(trial);
  },
};
