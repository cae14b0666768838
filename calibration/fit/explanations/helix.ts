import { helixLag } from "../../model/engagement.js";
import { quantity, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import type { Explanation, Trial } from "./declaration.js";

/** Degrees. A catalogue's helix is no more exact, and the forces feel less than this only in a deep cut. */
const TOLERANCE = 8;

export const helix: Explanation = {
  title: "another helix",
  whose: "user",
  slow: true,
  decides: "Look at the flutes: their helix has an angle, and on a down-cut tool it winds to the left.",
  trials({ runs, tool, hasShapes }) {
    const stated = tool.helix ?? 0;
    const hand = Math.sign(stated) || 1;
    const angled = (start: number): Trial => ({
      values: [start],
      ranges: [[0, 70, 12]],
      read: (now, [angle]) => ({ tool: { ...now.tool, helix: hand * angle } }),
      holds: ([angle]) => Math.abs(angle - Math.abs(stated)) >= TOLERANCE,
      warn({ values: [angle], evidence }) {
        const helix = hand * Math.round(angle);
        const message = say`The forces are those of a helix of about ${helix}°, but ${tool.helix === undefined ? "none" : `${stated}°`} is stated. ${evidence}`;
        // The forces show only how far the top of the cut lags the tip, which is the helix's lag times the depth.
        const depth = stated && (runs[0].cut.depth * helixLag({ ...tool, helix })) / helixLag(tool);
        const orDepth = say`${message} A depth of ${quantity(depth, "mm", 2)} would do the same, and would change every coefficient.`;
        return [
          warning(depth ? "helix-or-depth" : "helix", depth ? orDepth : message, { proposal: { tool: { helix } } }),
        ];
      },
    });
    const otherHand: Trial = {
      values: [],
      read: (now) => ({ tool: { ...now.tool, helix: -stated } }),
      warn: ({ evidence }) => [
        warning(
          "helix",
          say`The forces are those of a helix that winds the other way, which is ${-stated}°. ${evidence}`,
          { proposal: { tool: { helix: -stated } } },
        ),
      ],
    };
    return [...(hasShapes ? [15, 30, 45, 58].map(angled) : []), ...(stated ? [otherHand] : [])];
  },
};
