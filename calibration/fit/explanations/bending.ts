// Each tooth finds the last one's bending, so only the wall moves. The tool's stiffness is found, unless its modes are known.
import { linearLawOf } from "../../model/force-law.js";
import { bendingOf, peakOf } from "../../model/forces.js";
import { DEGREE } from "../../model/profile.js";
import { quantity, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { bentRuns, feelsBending } from "../bent-runs.js";
import { toCycle } from "../harmonics.js";
import { type Explanation, recut } from "./declaration.js";

/** No wall is quite where it was programmed, so a width that is off by less than this share is no mistake. */
export const WIDTH_TOLERANCE = 0.08;
const ANGLES = 120;
const DECIDES = "Measure the wall that the cut left: a tool that bends leaves more at a higher feed.";

export const bending: Explanation = {
  title: "the tool's bending",
  whose: "cutter",
  slow: true,
  decides: DECIDES,
  trials({ runs, tool, coefficients, problem }) {
    const { conventions } = problem.unknowns.setup;
    const narrow = runs.filter(
      ({ reading: { cut } }) => cut.width && cut.offset === undefined && feelsBending(tool, cut),
    );
    const heaviest = Math.max(...narrow.map(({ forces }) => peakOf(toCycle(forces, 1, ANGLES))));
    if (!(heaviest > 0)) return [];
    const least = Math.min(...narrow.map(({ reading }) => reading.cut.width ?? 0));
    const [play, most] = [WIDTH_TOLERANCE * least, Math.min(0.3, least / 2)];
    const isKnown = narrow.some(({ reading }) => reading.cut.bending);
    return [
      {
        // The width that every run lacks, and how far the heaviest force so far would bend the tool, mm.
        values: isKnown ? [0] : [0, most / 20],
        ranges: [
          [-play, play, play / 2, play / 100],
          [0, most, most / 3, most / 100],
        ],
        read: recut(narrow, ([lacking, bent], { width = 0 }) => {
          const spring = { frequency: Infinity, damping: 0, stiffness: heaviest / bent / 1000 };
          return {
            width: Math.max(width / 2, width - lacking),
            ...(bent > 0 && { bending: { modes: [spring], under: { coefficients, conventions } } }),
          };
        }),
        warn: ({ values: [lacking, bent = 0], evidence }) => [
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

/** A tool whose modes are known bends, whether the study allows for that or not. */
export const toolTip: Explanation = {
  title: "the bending that the tool's modes give",
  whose: "cutter",
  assumed: true,
  decides: DECIDES,
  trials({ problem: { unknowns } }) {
    const { setup, runs } = unknowns;
    const narrow = runs.filter(({ cut }) => !cut.bending && feelsBending(setup.tool, cut));
    if (!setup.modes?.length || narrow.length === 0) return [];
    const cuts = new Map(bentRuns(runs, setup, setup.modes).map(({ index, cut }) => [index, cut]));
    const furthest = (coefficients: number[]): number => {
      const law = linearLawOf(coefficients, setup.conventions);
      const bent = narrow.map(({ cut }) => bendingOf(setup.tool, cut, law, setup.modes ?? []).deflection);
      return peakOf(bent.flatMap((at) => Array.from({ length: 360 }, (_, degrees) => at(degrees * DEGREE))));
    };
    return [
      {
        values: [],
        read: recut(narrow, (_, __, { index }) => ({ bending: cuts.get(index)?.bending })),
        warn: ({ coefficients, evidence }) => [
          warning(
            "bending",
            say`By its modes, the tool bends by up to ${quantity(furthest(coefficients), "mm", 2)}, which changes the width of cut. ${evidence}`,
            { cure: "Allow for the tool's bending in the fit.", proposal: { fit: { bending: true } } },
          ),
        ],
      },
    ];
  },
};
