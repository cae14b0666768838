import { perAxis } from "../model/axes.js";
import { sum } from "../numbers.js";
import type { RevolutionAverage } from "../signal/run-analysis.js";
import { addSpreads, unitVector, type Estimate } from "./estimate.js";
import { advance, HIGHEST_HARMONIC, highestOf, placeOf, toCycle } from "./harmonics.js";
import {
  addEquations,
  combine,
  determines,
  dot,
  eachLeftOut,
  normalEquations,
  quadratic,
  solverOf,
  sumOfProducts,
  type NormalEquations,
  type Part,
  type Solver,
} from "./least-squares.js";
import type { Observation } from "./observation.js";
import type { Guess, Problem } from "./problem.js";
import type { Spread } from "./result.js";

// Neighbouring angles of an averaged revolution share their errors, so their number says nothing about precision.
// Intervals come from the jackknife instead: leave out a part of the data that is independent, and see how far the fit
// moves. Each refit is one Gauss–Newton step from the full fit. No random numbers are needed.

type Covariance = number[][];

function covarianceOf(shifts: ArrayLike<number>[], weight = 1): Covariance {
  return sumOfProducts(
    shifts[0].length,
    shifts.map((shift) => [weight, shift, shift]),
  );
}

/** Leaves out each group of a run's revolutions in turn. This sees noise and vibration. */
function acrossRevolutions(
  run: Observation,
  part: Part,
  phase: number,
  solver: Solver,
): NonNullable<Estimate["covariance"]>[] {
  const { analysis } = run;
  const angles = analysis?.cycle.find((cycle) => cycle !== null)?.length;
  if (!analysis || !angles || analysis.groups.length < 2) return [];
  const columns = part.columns
    .map((column) => advance(column, phase))
    .map((column) => perAxis((axis) => toCycle(column, axis, angles)));
  const pullOf = ({ cycle }: RevolutionAverage): number[] =>
    columns.map((column) => sum(perAxis((channel) => dot(column[channel], cycle[channel] ?? []) / angles)));
  const whole = pullOf(analysis);
  const shifts = analysis.groups.map((group) => {
    const share = group.revolutions / analysis.revolutions;
    return solver.solve(combine([pullOf(group), whole], [share, -share]));
  });
  return [{ matrix: covarianceOf(shifts, shifts.length / (shifts.length - 1)), freedom: shifts.length - 1 }];
}

/** Leaves out each run in turn. This also sees what changes between cuts: the material, wear, the zero. */
function acrossRuns(equations: NormalEquations[]): Covariance {
  const count = equations.length;
  const moves = (count > 1 ? eachLeftOut(equations) : equations).map(({ gram, pull }) => solverOf(gram).solve(pull));
  const centre = combine(moves, Array<number>(count).fill(1 / count));
  return covarianceOf(
    moves.map((move) => combine([move, centre], [1, -1])),
    (count - 1) / count,
  );
}

/** How many runs a quantity rests on in effect. A slope, say, rests mostly on the lowest feed and the highest. */
function effectiveRuns(equations: NormalEquations[], solver: Solver, gradient: ArrayLike<number>): number {
  const direction = solver.solve(gradient);
  const shares = equations.map(({ gram }) => quadratic(gram, direction));
  return sum(shares) ** 2 / dot(shares, shares) || 1;
}

/** How hard each harmonic's residual pulls on the fit. This sees a model that misses every revolution alike. */
function acrossHarmonics(parts: Part[], solver: Solver): Covariance {
  const shifts = Array.from({ length: HIGHEST_HARMONIC + 1 }, (_, k) => {
    const pull = parts[0].columns.map(() => 0);
    for (const { residual, columns } of parts) {
      for (const at of k <= highestOf(residual) ? perAxis((axis) => placeOf(residual, axis, k)) : []) {
        columns.forEach((column, j) => (pull[j] += column[at] * residual[at] + column[at + 1] * residual[at + 1]));
      }
    }
    return solver.solve(pull);
  });
  return covarianceOf(shifts);
}

/** Noise alone seldom makes the harmonics pull with this many times its own variance. */
const CLEAR_MISFIT = 4;
/** A revolution's shape rests on a handful of harmonics. */
const MISFIT_FREEDOM = 6;

export function resample(problem: Problem, fit: Guess): Estimate {
  const runs = problem.linearise(fit);
  const equations = runs.map(normalEquations);
  const solver = solverOf(addEquations(equations).gram);
  const byRevolutions = problem
    .align(fit)
    .alignments.flatMap(({ phase }, i) => acrossRevolutions(problem.unknowns.runs[i], runs[i], phase, solver));
  const byRuns = acrossRuns(equations);
  const byHarmonics = acrossHarmonics(runs, solver);
  const sources = [...byRevolutions.map(({ matrix }) => matrix), byRuns, byHarmonics];

  /** What each source adds. The last two contain the noise as well, so only what they show beyond it counts. */
  const partsOf = (gradient: ArrayLike<number>): Spread[] => {
    const noise = byRevolutions.map(({ matrix, freedom }) => ({ variance: quadratic(matrix, gradient), freedom }));
    const noiseVariance = sum(noise.map(({ variance }) => variance));
    const runVariance = quadratic(byRuns, gradient);
    const runFreedom = Math.max(1, Math.min(runs.length - 1, effectiveRuns(equations, solver, gradient)));
    const misfit = quadratic(byHarmonics, gradient) - Math.max(CLEAR_MISFIT * noiseVariance, runVariance);
    return [
      ...noise,
      { variance: Math.max(0, runVariance - noiseVariance), freedom: runFreedom },
      { variance: Math.max(0, misfit), freedom: MISFIT_FREEDOM },
    ];
  };

  // Bands need one matrix for every quantity: each source, weighted by how much of it the coefficients keep.
  const coefficients = fit.coefficients
    .map((_, j) => unitVector(j))
    .filter((gradient) => determines(solver.blindSpots, gradient));
  const parts = coefficients.map(partsOf);
  const kept = sources.map(
    (source, s) =>
      sum(coefficients.map((gradient, j) => parts[j][s].variance / quadratic(source, gradient) || 0)) / parts.length ||
      0,
  );
  const matrix = fit.coefficients.map((_, i) => [
    ...combine(
      sources.map((source) => source[i].slice(0, fit.coefficients.length)),
      kept,
    ),
  ]);
  const freedom = Math.min(500, ...parts.map((spreads) => addSpreads(...spreads).freedom));

  const resampled = byRevolutions.length > 0 || runs.length > 1;
  return {
    parameters: [...fit.coefficients, ...fit.blocks.flatMap(({ values }) => values)],
    blindSpots: solver.blindSpots,
    determines: (gradient) => determines(solver.blindSpots, gradient),
    covariance: resampled ? { matrix, freedom } : null,
    spread: (gradient) => (resampled ? addSpreads(...partsOf(gradient)) : null),
  };
}
