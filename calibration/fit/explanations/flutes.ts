import { say } from "../../phrase.js";
import { FEED_FOLLOWS_FLUTES, warning } from "../../warnings.js";
import type { Explanation } from "./declaration.js";

export const flutes: Explanation = {
  title: "another number of flutes",
  whose: "user",
  slow: true,
  decides: "Count the cutter's flutes.",
  trials({ runs, tool, hasShapes }) {
    // A recording's own count of its teeth is only a hint, for a cutter with many.
    const hinted = runs.flatMap(
      ({ analysis }) => analysis?.warnings?.flatMap(({ proposal }) => proposal?.tool?.flutes ?? []) ?? [],
    );
    const counts = hasShapes
      ? [...new Set([1, 2, 3, 4, 5, 6, ...hinted])].filter((count) => count !== tool.flutes)
      : [];
    return counts.map((count) => ({
      values: [],
      among: counts.length,
      // A pitch and a runout belong to one number of flutes.
      read: (now) => ({ tool: { ...now.tool, flutes: count, pitch: undefined, runout: undefined } }),
      warn: ({ evidence }) => [
        warning(
          "flutes",
          say`The forces are those of ${count} ${count > 1 ? "flutes" : "flute"}, not of ${tool.flutes}. ${evidence}`,
          {
            cure: `Check whether the cutter has ${count}. ${FEED_FOLLOWS_FLUTES}`,
            proposal: { tool: { flutes: count } },
          },
        ),
      ],
    }));
  },
};
