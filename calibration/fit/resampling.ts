import { applyAxes } from "../model/axes.js";
import { addSpreads, squaredShifts, type Estimate, type Spread } from "./estimate.js";
import { advance, HIGHEST_HARMONIC, placeOf, toHarmonics } from "./harmonics.js";
import {
  addEquations,
  combine,
  dot,
  normalEquations,
  solverOf,
  sum,
  type Block,
  type NormalEquations,
  type Solver,
} from "./least-squares.js";
import type { Observation } from "./observation.js";
import type { WaveformFit } from "./waveform-problem.js";

// Neighbouring angles of an averaged revolution share their errors, so their number says nothing about precision.
// Intervals come from the jackknife instead: leave out a part of the data that is independent, and see how far the fit
// moves. Each refit is one Gauss–Newton step from the full fit. No random numbers are needed.

type SpreadOf = (gradient: ArrayLike<number>) => Spread;

/** Leaves out each group of a run's revolutions in turn. This sees noise and vibration. */
function acrossRevolutions(run: Observation, block: Block, phase: number, solver: Solver): SpreadOf[] {
  const { analysis } = run;
  if (!analysis || analysis.groups.length < 2) return [];
  const count = analysis.groups.length;
  const columns = block.columns.map((column) => advance(column, phase));
  const shifts = analysis.groups.map((group) => {
    const harmonics = toHarmonics(applyAxes(run.mapping, group.cycle));
    applyAxes(run.mapping, group.mean).forEach((mean, axis) => (harmonics[placeOf(axis, 0)] = mean ?? 0));
    const weight = (group.revolutions / analysis.revolutions) * Math.sqrt(count / (count - 1));
    const change = combine([harmonics, run.harmonics], [weight, -weight]);
    return solver.solve(columns.map((column) => dot(column, change)));
  });
  const variance = squaredShifts(shifts);
  return [(gradient) => ({ variance: variance(gradient), freedom: count - 1 })];
}

/** Leaves out each run in turn. This also sees what changes between cuts: the material, wear, the zero. */
function acrossRuns(equations: NormalEquations[]): SpreadOf | undefined {
  const count = equations.length;
  if (count < 2) return undefined;
  const moves = equations.map((_, i) => {
    const { gram, pull } = addEquations(equations.toSpliced(i, 1));
    return solverOf(gram).solve(pull);
  });
  const centre = combine(
    moves,
    moves.map(() => 1 / count),
  );
  const variance = squaredShifts(moves.map((move) => move.map((value, j) => value - centre[j])));
  return (gradient) => ({ variance: (variance(gradient) * (count - 1)) / count, freedom: count - 1 });
}

/** How hard each harmonic's residual pulls on the fit. This sees a model that misses every revolution alike. */
function acrossHarmonics(blocks: Block[], solver: Solver): (gradient: ArrayLike<number>) => number {
  const shifts = Array.from({ length: HIGHEST_HARMONIC + 1 }, (_, k) => {
    const pull = blocks[0].columns.map(() => 0);
    for (const { residual, columns } of blocks) {
      for (const at of [placeOf(0, k), placeOf(1, k), placeOf(2, k)]) {
        columns.forEach((column, j) => (pull[j] += column[at] * residual[at] + column[at + 1] * residual[at + 1]));
      }
    }
    return solver.solve(pull);
  });
  return squaredShifts(shifts);
}

/** Noise alone seldom makes the harmonics pull with this many times its own variance. */
const CLEAR_MISFIT = 4;
/** A revolution's shape rests on a handful of harmonics. */
const MISFIT_FREEDOM = 6;

export function resample({ problem, parameters }: WaveformFit): Estimate {
  const blocks = problem.linearise(parameters);
  const equations = blocks.map(normalEquations);
  const solver = solverOf(addEquations(equations).gram);
  const byRevolutions = problem
    .align(parameters)
    .flatMap(({ phase }, i) => acrossRevolutions(problem.unknowns.runs[i], blocks[i], phase, solver));
  const byRuns = acrossRuns(equations);
  const byHarmonics = acrossHarmonics(blocks, solver);

  const spread = (gradient: ArrayLike<number>): Spread | null => {
    if (byRevolutions.length === 0 && !byRuns) return null;
    const parts = byRevolutions.map((spreadOf) => spreadOf(gradient));
    const noise = sum(parts.map(({ variance }) => variance));
    // The other two contain the noise as well, so only what they show beyond it is added.
    const runs = byRuns?.(gradient);
    if (runs) parts.push({ ...runs, variance: Math.max(0, runs.variance - noise) });
    const explained = Math.max(CLEAR_MISFIT * noise, runs?.variance ?? 0);
    return addSpreads(...parts, { variance: Math.max(0, byHarmonics(gradient) - explained), freedom: MISFIT_FREEDOM });
  };
  return { parameters, determines: solver.determines, spread };
}
