import { type Phrase, say } from "../../phrase.js";
import { FEED_FOLLOWS_FLUTES, type Warning, warning } from "../../warnings.js";
import type { Explanation } from "./declaration.js";

export function miscounted(count: number, stated: number, evidence: Phrase): Warning {
  const message = say`The forces are those of ${count} ${count > 1 ? "flutes" : "flute"}, not of ${stated}. ${evidence}`;
  const cure = `Check whether the cutter has ${count}. ${FEED_FOLLOWS_FLUTES}`;
  return warning("flutes", message, { cure, proposal: { tool: { flutes: count } } });
}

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
      warn: ({ evidence }) => [miscounted(count, tool.flutes, evidence)],
    }));
  },
};
