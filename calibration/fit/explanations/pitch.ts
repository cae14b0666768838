import { evenlyPitched } from "../../model/chip.js";
import { say } from "../../phrase.js";
import { listed } from "../../verdict.js";
import { warning } from "../../warnings.js";
import type { Explanation } from "./declaration.js";

export const pitch: Explanation = {
  title: "unequal pitch",
  whose: "cutter",
  slow: true,
  distorts: true,
  decides: "Look at the cutter's end, or in its catalogue, for unequal pitch.",
  trials({ tool, hasShapes }) {
    const { flutes } = tool;
    if (!hasShapes || flutes < 2 || flutes > 8 || !evenlyPitched(tool)) return [];
    const even = 360 / flutes;
    // The values are how far each flute after the first trails its even place, in degrees.
    const pitchOf = (values: number[]): number[] => [0, ...values].map((trails, j) => even + (values[j] ?? 0) - trails);
    const patterns = [(j: number) => Number(j % 2 === 0), (j: number) => Math.sin((Math.PI * (j + 1)) / flutes)];
    return patterns.slice(0, flutes > 2 ? 2 : 1).flatMap((pattern) =>
      [-0.06, 0.06].map((share) => ({
        values: Array.from({ length: flutes - 1 }, (_, j) => share * even * pattern(j)),
        ranges: Array.from({ length: flutes - 1 }, () => [-even / 4, even / 4, even / 20] as const),
        read: (now, values) =>
          now.tool.flutes === flutes ? { tool: { ...now.tool, pitch: pitchOf(values) } } : undefined,
        warn: ({ values, evidence }) => [
          warning(
            "pitch",
            say`The flutes are unequally spaced, by about ${listed(pitchOf(values).map((angle) => `${Math.round(angle)}°`))}. ${evidence}`,
          ),
        ],
      })),
    );
  },
};
