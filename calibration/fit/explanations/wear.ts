import { quantity, say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { combine, dot } from "../least-squares.js";
import type { Explanation } from "./declaration.js";

/** Of the edge forces from the first run to the last. So much wear is part of every test, and no edge survives more. */
const GROWTH = { usual: 0.12, most: 3 };

/** A new edge rubs with less force than it takes to cut a chip this thick, in mm. */
const SHARP = 0.2;

/** Takes the runs to have been cut in the study's order. The refined coefficients are the first run's. */
export const wear: Explanation = {
  title: "wear",
  whose: "cutter",
  accuses: true,
  decides: "Repeat the first cut with the same edge: a worn one takes more force.",
  trials({ runs }) {
    if (runs.length < 3) return [];
    const places = new Map(runs.map(({ index }, place) => [index, place / (runs.length - 1)]));
    return [
      {
        // What the edge coefficients have gained by the last run.
        values: [0, 0, 0],
        units: (cutting, { index }) =>
          cutting
            .units()
            .slice(3)
            .map((unit) => combine([unit], [places.get(index) ?? 0])),
        holds(gained, coefficients) {
          const first = coefficients.slice(3, 5);
          const growth = dot(first, gained) / dot(first, first);
          const wasSharp = first[0] > 0 && first[0] < SHARP * coefficients[0];
          return wasSharp && gained[0] > 0 && gained[1] > 0 && growth > GROWTH.usual && growth < GROWTH.most;
        },
        warn: ({ values: [gained], coefficients: [Ktc, , , Kte], evidence }) => [
          warning(
            "wear",
            say`The edge forces grow from run to run, as wear makes them: Kte from ${quantity(Kte, "N/mm")} to ${quantity(Kte + gained, "N/mm")}. Allowing for that, Ktc is ${quantity(Ktc, "N/mm²", 4)}. ${evidence}`,
          ),
        ],
      },
    ];
  },
};
