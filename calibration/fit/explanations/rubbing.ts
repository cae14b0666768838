import { perAxis } from "../../model/axes.js";
import { fluteAngles } from "../../model/chip.js";
import { leans } from "../../model/lean.js";
import { quantity, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import type { Cutting } from "../cutting.js";
import { type Harmonics, toHarmonics } from "../harmonics.js";
import type { Explanation } from "./declaration.js";

const ANGLES = 256;

/** One newton of each end tooth's pressure on the floor and of its friction, and of what the heel adds to each. */
function unitsOf({ engagement: { tool, slices }, highest }: Cutting): Harmonics[] {
  const units = [0, 1, 2, 3].map(() => perAxis(() => new Float64Array(ANGLES)));
  const step = (2 * Math.PI) / ANGLES;
  // A tooth lies over the floor on the arc that it cuts, and on that arc's mirror image behind the axis.
  const { entryAngle, exitAngle } = slices[0] ?? { entryAngle: 0, exitAngle: 0 };
  for (const trails of fluteAngles(tool)) {
    for (let i = 0; i < ANGLES; i++) {
      const [sin, cos] = [Math.sin(i * step - trails), Math.cos(i * step - trails)];
      const phi = Math.acos(cos);
      const inside = Math.min(entryAngle > 0 ? phi - entryAngle : 1, exitAngle < Math.PI ? exitAngle - phi : 1);
      const over = Math.max(0, Math.min(1, 0.5 + inside / step));
      [over, -over * sin].forEach((load, heel) => {
        units[heel][2][i] += load;
        units[2 + heel][0][i] -= cos * load;
        units[2 + heel][1][i] += sin * load;
      });
    }
  }
  return units.map((unit) => toHarmonics(unit, highest));
}

export const rubbing: Explanation = {
  title: "rubbing on the floor",
  whose: "cutter",
  decides: "Cut the same runs at twice the depth, or with the tip below the material.",
  trials: ({ runs, tool, hasShapes }) =>
    hasShapes && tool.shape !== "ball" && runs.every(({ cut }) => !cut.tipOverhang && !leans(cut))
      ? [
          {
            values: [0, 0, 0, 0],
            units: (cutting) => cutting.once("rubbing", () => unitsOf(cutting)),
            // The floor can only push, and friction is less than the pressure.
            holds: ([press, heel, friction, atHeel]) =>
              [heel, friction, atHeel].every((force) => Math.abs(force) < press),
            warn: ({ values: [press], evidence }) => [
              warning(
                "rubbing",
                say`The end teeth rub on the floor, with about ${quantity(press, "N", 2)} each. ${evidence}`,
              ),
            ],
          },
        ]
      : [],
};
