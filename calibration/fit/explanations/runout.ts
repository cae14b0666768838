import { quantity, say } from "../../phrase.js";
import { extremesOf } from "../../signal/statistics.js";
import { warning } from "../../warnings.js";
import { runoutModel } from "../flute-radii.js";
import type { Explanation } from "./declaration.js";

/** Degrees. A clean recording shows an eccentricity over far less of a helix than a plain fit asks for. */
const LEAST_WRAP = 10;
/** So many times the usual range is still possible, at these odds. */
const GROSS = { times: 4, odds: 1000 };

export const runout: Explanation = {
  title: "runout",
  whose: "cutter",
  slow: true,
  usual: true,
  decides: "Measure each flute with a dial gauge, with the tool in the spindle.",
  again: true,
  trials({ runs, tool, hasShapes, blocks }) {
    if (!hasShapes || tool.flutes < 2) return [];
    // In mm. More than this is seldom runout, and more often a broken tooth, or no tooth.
    const usual = Math.max(0.05, tool.diameter / 400);
    const feed = Math.max(...runs.map(({ cut }) => cut.feed));
    // The flutes' radii are found first. An eccentricity or a gross size is tried only if it adds to them.
    const known = blocks.find(({ name }) => name === "runout")?.values;
    const isGross = known?.some((value) => Math.abs(value) >= usual);
    const most = isGross ? GROSS.times * usual : usual;
    const { block, offCentre, radii } = runoutModel(tool, runs, known ? LEAST_WRAP : Infinity, most);
    const starts = known
      ? [
          ...(isGross || known.length < block.values.length ? [block.values.map((_, i) => known[i] ?? 0)] : []),
          ...(isGross ? offCentre(usual) : []),
        ]
      : [0.02, 0.1, 0.4].flatMap((share) => offCentre(Math.min(share * feed, most / 2)));
    return starts.map((values) => ({
      ...block,
      values,
      odds: isGross ? GROSS.odds : 1,
      warn({ values: found, evidence }) {
        const [least, largest] = extremesOf(radii(found));
        return [
          warning(
            "runout",
            say`The flutes differ by about ${quantity(Math.round(1000 * (largest - least)) || 1000 * (largest - least), "µm", 2)} in radius. ${evidence}`,
          ),
        ];
      },
    }));
  },
};
