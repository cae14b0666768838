// One test of whether runs share their coefficients: Wilks's Λ on their mean forces, with the run as the unit.
import jStat from "jstat";
import { determinant } from "ml-matrix";
import { groupBy } from "../../group-by.js";
import { sum } from "../../numbers.js";
import { addEquations, combine, dot, normalEquations, type Part, solverOf, sumOfProducts } from "../least-squares.js";
import { meanPart, type MeanRun } from "../mean-method.js";

export interface TestedRun extends MeanRun {
  /** Runs with the same key share their six coefficients: if the factor matters, and if it does not. */
  apart: string;
  together: string;
}

interface Residuals {
  residuals: Float64Array[];
  /** How many parameters the runs determine. */
  rank: number;
}

/** What is left of each target once these columns have explained what they can. */
function unexplained(columns: Float64Array[][], targets: Float64Array[][]): { left: Float64Array[][]; rank: number } {
  const equationsOf = (t: number): ReturnType<typeof normalEquations> =>
    addEquations(columns.map((own, i) => normalEquations({ residual: targets[i][t], columns: own })));
  const solver = solverOf(equationsOf(0).gram);
  const solutions = targets[0].map((_, t) => solver.solve(equationsOf(t).pull));
  const left = targets.map((own, i) =>
    own.map((target, t) => combine([target, combine(columns[i], solutions[t])], [1, -1])),
  );
  return { left, rank: columns[0].length - solver.blindSpots.directions.length };
}

/** Six coefficients for each key, and the further terms for all together. Key by key, the work grows only as the runs do. */
function fitByKey(parts: Part[], keys: string[]): Residuals {
  const rest: Float64Array[][] = [];
  let rank = 0;
  for (const places of groupBy([...keys.keys()], (i) => keys[i]).values()) {
    const fit = unexplained(
      places.map((i) => parts[i].columns.slice(0, 6)),
      places.map((i) => [parts[i].residual, ...parts[i].columns.slice(6)]),
    );
    places.forEach((place, i) => (rest[place] = fit.left[i]));
    rank += fit.rank;
  }
  const sizeOf = (vectors: Float64Array[]): number => sum(vectors.map((vector) => dot(vector, vector)));
  const isLeft = (_: unknown, t: number): boolean =>
    t > 0 && sizeOf(rest.map((own) => own[t])) > 1e-12 * sizeOf(parts.map(({ columns }) => columns[5 + t]));
  const kept = [...rest[0].keys()].filter((t) => isLeft(t, t));
  if (kept.length === 0) return { residuals: rest.map(([residual]) => residual), rank };
  const shared = unexplained(
    rest.map((own) => kept.map((t) => own[t])),
    rest.map(([residual]) => [residual]),
  );
  return { residuals: shared.left.map(([residual]) => residual), rank: rank + shared.rank };
}

/**
 * A run scatters mostly as a whole, by a share of its force, and far less across it. So each is read along its own
 * force, as a share, and across. A reflection does that, with `axis` as the place of the share.
 */
function alongItsForce(part: Part, force: Float64Array, axis: number, sign: number): Part {
  const size = Math.sqrt(dot(force, force)) || 1;
  const mirror = force.map((value, i) => value / size + (i === axis ? sign : 0));
  const read = (vector: Float64Array): Float64Array =>
    combine([vector, mirror], [1, (-2 * dot(mirror, vector)) / dot(mirror, mirror) || 0]).map(
      (value, i) => value / (i === axis ? size : Math.sqrt(size)),
    );
  return { residual: read(part.residual), columns: part.columns.map(read) };
}

const mapped = ({ residual, columns }: Part, change: (vector: Float64Array) => Float64Array): Part => ({
  residual: change(residual),
  columns: columns.map(change),
});

/** The chance of so large a difference where there is none. Null if too few runs are to spare, or nothing can differ. */
export function testFactor(runs: TestedRun[]): number | null {
  const axes = [0, 1, 2].filter((axis) => runs.every(({ mean }) => mean[axis] !== null));
  if (axes.length === 0 || runs.length === 0) return null;
  const [together, apart] = [runs.map((run) => run.together), runs.map((run) => run.apart)];
  const plain = runs.map((run) => mapped(meanPart(run), (vector) => Float64Array.from(axes, (axis) => vector[axis])));
  const forces = fitByKey(plain, together).residuals.map((left, i) => combine([plain[i].residual, left], [1, -1]));
  const usual = combine(
    forces,
    forces.map(() => 1),
  );
  const axis = usual.map(Math.abs).indexOf(Math.max(...usual.map(Math.abs)));
  const turned = plain.map((part, i) => alongItsForce(part, forces[i], axis, Math.sign(usual[axis]) || 1));
  const squaresOf = (vectors: Float64Array[]): number[][] =>
    sumOfProducts(
      axes.length,
      vectors.map((vector) => [1, vector, vector]),
    );
  // Means that meet the model exactly would leave only rounding to judge by.
  const exact = 1e-18 * squaresOf(turned.map(({ residual }) => residual))[axis][axis];
  const scatter = squaresOf(fitByKey(turned, together).residuals).map((row, i) => Math.sqrt(row[i] + exact));
  const weighted = turned.map((part) => mapped(part, (vector) => vector.map((value, i) => value / scatter[i])));

  const [none, some] = [together, apart].map((keys) => fitByKey(weighted, keys));
  const d = axes.length;
  const [q, spare] = [(some.rank - none.rank) / d, runs.length - some.rank / d];
  if (q <= 0 || spare < d) return null;
  const volumeOf = ({ residuals }: Residuals): number =>
    determinant(squaresOf(residuals).map((row, i) => row.with(i, row[i] + exact / scatter[i] ** 2)));
  const lambda = Math.max(Number.MIN_VALUE, Math.min(1, volumeOf(some) / volumeOf(none)));
  // Rao's F, which is exact for up to two axes or two degrees of freedom on each.
  const t = d * d + q * q > 5 ? Math.sqrt((d * d * q * q - 4) / (d * d + q * q - 5)) || 1 : 1;
  const freedom = (spare + q - (d + q + 1) / 2) * t - (d * q - 2) / 2;
  return jStat.ibeta(lambda ** (1 / t), freedom / 2, (d * q) / 2);
}
