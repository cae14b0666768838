import { wallsOf } from "../../model/engagement.js";
import { quantity, say } from "../../phrase.js";
import { peakOf } from "../../model/forces.js";
import { valueAt } from "../../signal/statistics.js";
import { warning } from "../../warnings.js";
import { toCycle } from "../harmonics.js";
import type { Explanation } from "./declaration.js";

/** No wall is quite where it was programmed, so a width that is off by less than this share is no mistake. */
export const WIDTH_TOLERANCE = 0.08;
const ANGLES = 120;

/** A tool yields to the force across the feed. Each tooth finds the last one's bending, so only the wall moves. */
export const bending: Explanation = {
  title: "the tool's bending",
  whose: "cutter",
  slow: true,
  decides: "Measure the wall that the cut left: a tool that bends leaves more at a higher feed.",
  trials({ runs, tool }) {
    const narrow = runs.filter(
      ({ reading: { cut } }) => cut.offset === undefined && wallsOf(tool, cut).some(Number.isFinite),
    );
    // The force so far stands for the one that bends the tool, which is near enough.
    const loads = new Map(narrow.map(({ index, forces }) => [index, toCycle(forces, 1, ANGLES)]));
    const heaviest = Math.max(...[...loads.values()].map(peakOf));
    if (!(heaviest > 0)) return [];
    const least = Math.min(...narrow.map(({ reading }) => reading.cut.width ?? 0));
    const [play, most] = [WIDTH_TOLERANCE * least, Math.min(0.3, least / 2)];
    return [
      {
        // The width that every run lacks, and how far the heaviest force bends the tool, mm.
        values: [0, most / 20],
        ranges: [
          [-play, play, play / 2],
          [0, most, most / 3],
        ],
        read({ cut }, [lacking, bent], { index }) {
          const load = loads.get(index);
          if (!load || !cut.width) return undefined;
          const at = (theta: number): number =>
            (bent * valueAt(load, ((((theta / (2 * Math.PI)) % 1) + 1) % 1) * ANGLES)) / heaviest;
          return {
            cut: { ...cut, width: Math.max(cut.width / 2, cut.width - lacking) },
            deflection: { key: [bent, heaviest, index], at },
          };
        },
        warn: ({ values: [lacking, bent], evidence }) => [
          warning(
            "bending",
            bent > Math.abs(lacking)
              ? say`The tool seems to bend away by up to ${quantity(bent, "mm", 2)}, which changes the width of cut. ${evidence}`
              : say`The cut seems ${quantity(Math.abs(lacking), "mm", 2)} ${lacking > 0 ? "narrower" : "wider"} than stated. ${evidence}`,
          ),
        ],
      },
    ];
  },
};
