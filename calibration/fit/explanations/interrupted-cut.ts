import { perAxis } from "../../model/axes.js";
import { rounded, say } from "../../phrase.js";
import { meanOf, quantile } from "../../signal/statistics.js";
import { warning } from "../../warnings.js";
import { type Harmonics, highestOf, toHarmonics } from "../harmonics.js";
import { combine, dot } from "../least-squares.js";
import { type Explanation, hasShape, type RunNow } from "./declaration.js";

/** Revolutions within this share of the heaviest are in solid material. */
const SOLID = 0.01;

/** What the run's average lacks of the revolutions in solid material, and its share. */
function lackOf({ analysis, reading: { measured } }: RunNow): { lack: Harmonics; share: number } | undefined {
  const groups = analysis?.groups ?? [];
  if (!analysis || groups.length < 4) return undefined;
  const match = (cycle: typeof analysis.cycle): number =>
    dot(
      [1, 1, 1],
      perAxis((axis) => dot(cycle[axis] ?? [], analysis.cycle[axis] ?? [])),
    );
  const loads = groups.map(({ cycle }) => match(cycle));
  const least = (1 - SOLID) * quantile(loads, 0.9);
  const solid = groups.filter((_, i) => loads[i] >= least);
  const share = 1 - meanOf(loads) / meanOf(loads.filter((load) => load >= least));
  const weights = [-1, ...solid.map(() => 1 / solid.length)];
  const lacks = perAxis(
    (axis) =>
      analysis.cycle[axis] &&
      combine(
        [analysis, ...solid].map(({ cycle }) => cycle[axis] ?? []),
        weights,
      ),
  );
  return share > SOLID ? { lack: toHarmonics(lacks, highestOf(measured)), share } : undefined;
}

/** Holes and slots take force away from some revolutions, and add none. */
export const interruptedCut: Explanation = {
  title: "an interrupted cut",
  whose: "material",
  decides: "Look for holes and slots along the cut.",
  trials({ runs }) {
    const lacks = new Map(runs.filter(hasShape).map((run) => [run.index, lackOf(run)]));
    const most = Math.max(0, ...[...lacks.values()].map((each) => each?.share ?? 0));
    if (most === 0) return [];
    return [
      {
        values: [],
        read({ measured }, _, { index }) {
          const lack = lacks.get(index)?.lack;
          return lack && { measured: combine([measured, lack], [1, 1]) };
        },
        warn: ({ evidence }) => [
          warning(
            "interrupted-cut",
            say`Some revolutions take less force than the rest, as over a hole, and that lowers a run's average by up to ${rounded(100 * most, 2)} %. ${evidence}`,
          ),
        ],
      },
    ];
  },
};
