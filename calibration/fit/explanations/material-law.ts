// Cutting coefficients that change from element to element. The six that are reported stay those of the linear law
// nearest to the material's, so a term holds only what that law cannot follow.
import type { ForceLaw, PerDirection } from "../../model/force-law.js";
import { DEGREE } from "../../model/profile.js";
import { say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import type { Cutting } from "../cutting.js";
import type { Harmonics } from "../harmonics.js";
import { addEquations, combine, normalEquations, solverOf } from "../least-squares.js";
import { countFeeds, usualChip } from "../observation.js";
import { perDirection } from "../per-direction.js";
import { upTo } from "../problem.js";
import type { Explanation, Now, Trial } from "./declaration.js";

function term(
  { runs }: Now,
  name: string,
  cutting: (weights: PerDirection) => ForceLaw["cutting"],
): Pick<Trial, "values" | "units"> {
  const whole = (each: Cutting): Harmonics[] =>
    each.once(name, () =>
      perDirection(each.engagement, ([t, r, a]) =>
        each.forces({ cutting: cutting([t, r, a]), edge: [0, 0, 0], conventions: each.conventions }),
      ),
    );
  // Nearest by the mean forces, unless one feed leaves them unable to tell.
  const counted = (unit: Harmonics): Harmonics => (countFeeds(runs) > 1 ? upTo(unit, 0) : unit);
  const linear = [0, 1, 2].map((direction) => {
    const parts = runs.map((run) => ({
      residual: counted(whole(run.cutting)[direction]),
      columns: run.cutting.units().map(counted),
    }));
    const { gram, pull } = addEquations(parts.map(normalEquations));
    return solverOf(gram).solve(pull);
  });
  return {
    values: [0, 0, 0],
    units: (each) =>
      whole(each).map((unit, direction) => combine([unit, ...each.units()], [1, ...linear[direction].map((k) => -k)])),
  };
}

/** A usual exponent of Kienzle's law. With the linear law beside it, this term comes close to any other. */
const EXPONENT = 0.3;

export const sizeEffect: Explanation = {
  title: "the size effect",
  whose: "material",
  usual: true,
  decides: "Repeat the lowest feed at the end: the size effect gives the same forces again.",
  trials: (now) => [
    {
      ...term(now, "size", ([t, r, a]) => () => (h) => {
        const more = h ** -EXPONENT;
        return [t * more, r * more, a * more];
      }),
      // As a share of the whole force, the term is the exponent over the usual one.
      holds(values, coefficients) {
        const chip = usualChip(now.runs);
        const whole = values.map((_, j) => coefficients[j] + coefficients[j + 3] / chip);
        const most = (j: number): number => 2 * Math.max(Math.abs(whole[j]), Math.abs(whole[0]) / 3) * chip ** EXPONENT;
        return values[0] * whole[0] > 0 && values.every((value, j) => Math.abs(value) < most(j));
      },
      warn: ({ evidence }) => [
        warning(
          "nonlinear",
          say`Thin chips take more force per area than the linear law allows, and Kienzle's law follows that. ${evidence}`,
        ),
      ],
    },
  ],
};

export const tipEffect: Explanation = {
  title: "coefficients that change along the edge",
  whose: "material",
  decides: "Calibrate a shallow and a deep cut apart.",
  trials: (now) =>
    new Set(now.runs.flatMap(({ cutting }) => cutting.engagement.slices.map(({ element }) => element.kappa))).size > 1
      ? [
          {
            ...term(now, "tip", ([t, r, a]) => ({ kappa }) => {
              const more = Math.cos(kappa * DEGREE) ** 2;
              return [t * more, r * more, a * more];
            }),
            warn: ({ evidence }) => [
              warning(
                "tip-effect",
                say`The edge takes another force per area near its tip than at its side. ${evidence}`,
              ),
            ],
          },
        ]
      : [],
};
