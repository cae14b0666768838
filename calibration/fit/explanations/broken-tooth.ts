import { evenlyPitched } from "../../model/chip.js";
import { say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import type { Explanation } from "./declaration.js";

export const brokenTooth: Explanation = {
  title: "a broken tooth",
  whose: "cutter",
  slow: true,
  decides: "Look at each edge under a lens.",
  trials: ({ tool, hasShapes }) =>
    Array.from({ length: !hasShapes || tool.flutes < 2 ? 0 : evenlyPitched(tool) ? 1 : tool.flutes }, (_, broken) => ({
      values: [],
      read({ tool: now }) {
        const offsets = Array.from(
          { length: now.flutes },
          (_, flute) => (now.runout?.offsets?.[flute] ?? 0) - (flute === broken ? now.diameter : 0),
        );
        return { tool: { ...now, runout: { ...now.runout, offsets } } };
      },
      warn: ({ evidence }) => [
        warning("missing-tooth", say`One of the ${tool.flutes} teeth does not cut. ${evidence}`),
      ],
    })),
};
