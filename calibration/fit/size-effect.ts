import { perAxis, type PerAxis } from "../model/axes.js";
import { kienzleLaw, type ForceLaw } from "../model/force-law.js";
import { predictMean } from "../model/forces.js";
import { namedParameters } from "./estimate.js";
import { combine, dot, minimise, sum } from "./least-squares.js";
import { fitMeans, meanBlock, meanResidual, predicts, type MeanRun } from "./mean-method.js";
import { countFeeds, type Observation, type Setup } from "./observation.js";
import type { SizeEffect } from "./result.js";

const NAMES = ["kc11", "kr11", "ka11", "mc", "mr", "ma"] as const;
const LARGEST_EXPONENT = 0.95;
const TYPICAL_EXPONENT = 0.25;
const NODES = Array.from({ length: 9 }, (_, i) => Math.cos((Math.PI * (i + 0.5)) / 9));

function lawOf([kc11, kr11, ka11, mc, mr, ma]: number[], { conventions }: Setup): ForceLaw {
  return kienzleLaw({ kc11, mc, kr11, mr, ka11, ma }, conventions);
}

/** A run, and its mean force for a specific force of 1 N/mm² in one direction with exponent m. */
interface PowerRun {
  mean: PerAxis<number | null>;
  unitMean(direction: number, m: number): Float64Array;
}

/** The mean is so smooth in m that nine integrations serve every refit, through Lagrange's polynomial. */
function powerRun({ mean, cut }: Observation, setup: Setup): PowerRun {
  const atNodes = perAxis((direction) =>
    NODES.map((m) => {
      const law = lawOf([...perAxis((other) => (other === direction ? cut.feed ** m : 0)), m, m, m], setup);
      return predictMean(setup.tool, cut, law).force;
    }),
  );
  const weight = (node: number, m: number): number =>
    NODES.reduce(
      (product, other) => (other === node ? product : (product * (m - other)) / (node - other)),
      cut.feed ** -m,
    );
  return {
    mean,
    unitMean: (direction, m) =>
      combine(
        atNodes[direction],
        NODES.map((node) => weight(node, m)),
      ),
  };
}

/** The run with its exponents held, where it is linear in the three specific forces. */
function atExponents({ mean, unitMean }: PowerRun, parameters: number[]): MeanRun {
  const units = perAxis((direction) => unitMean(direction, parameters[3 + direction]));
  return { mean, meanGradient: perAxis((axis) => units.map((unit) => unit[axis])) };
}

/** The run about `parameters`: what they leave unexplained, and its derivative by all six. */
function linearised(run: PowerRun, parameters: number[]): MeanRun {
  const step = 1e-7;
  const held = atExponents(run, parameters);
  const moved = atExponents(
    run,
    parameters.map((value) => value + step),
  );
  const residual = meanResidual(held, parameters);
  return {
    mean: perAxis((axis) => (run.mean[axis] === null ? null : residual[axis])),
    meanGradient: perAxis((axis) => [
      ...held.meanGradient[axis],
      ...held.meanGradient[axis].map((unit, j) => (parameters[j] * (moved.meanGradient[axis][j] - unit)) / step),
    ]),
  };
}

function squaredError(run: MeanRun, parameters: number[]): number {
  const residual = meanResidual(run, parameters);
  return dot(residual, residual);
}

function fitPowerLaw(runs: PowerRun[], start: number[]): number[] {
  // The best specific forces follow from the exponents, which straightens the valley that the search must follow.
  const withBestForces = (parameters: number[]): number[] => {
    const exponents = parameters.slice(3).map((m) => Math.max(-LARGEST_EXPONENT, Math.min(LARGEST_EXPONENT, m)));
    return [...fitMeans(runs.map((run) => atExponents(run, [0, 0, 0, ...exponents]))).parameters, ...exponents];
  };
  const problem = {
    cost: (parameters: number[]) => sum(runs.map((run) => squaredError(atExponents(run, parameters), parameters))),
    linearise: (parameters: number[]) => runs.map((run) => meanBlock(linearised(run, parameters))),
    limit: withBestForces,
  };
  return minimise(problem, withBestForces(start)).parameters;
}

function leaveOneOut(runs: Observation[], powerRuns: PowerRun[], parameters: number[]): SizeEffect["leaveOneOut"] {
  let [linear, kienzle, forces] = [0, 0, 0];
  runs.forEach((run, i) => {
    const others = fitMeans(runs.toSpliced(i, 1));
    if (!predicts(others, run)) return;
    const refitted = fitPowerLaw(powerRuns.toSpliced(i, 1), parameters);
    linear += squaredError(run, others.parameters);
    kienzle += squaredError(atExponents(powerRuns[i], refitted), refitted);
    forces += run.mean.filter((force) => force !== null).length;
  });
  if (forces === 0) return null;
  const better = kienzle < linear ? "kienzle" : "linear";
  return { linear: Math.sqrt(linear / forces), kienzle: Math.sqrt(kienzle / forces), better };
}

/** Kienzle's law from the runs' mean forces. It takes two feeds. */
export function fitSizeEffect(runs: Observation[], setup: Setup): { summary: SizeEffect; law: ForceLaw } | null {
  if (countFeeds(runs) < 2) return null;
  const powerRuns = runs.map((run) => powerRun(run, setup));
  const parameters = fitPowerLaw(powerRuns, [0, 0, 0, ...perAxis(() => TYPICAL_EXPONENT)]);
  const about = fitMeans(powerRuns.map((run) => linearised(run, parameters)));
  const { coefficients, intervals } = namedParameters({ ...about, parameters }, NAMES);
  const separable = fitMeans(runs);
  perAxis((direction) => {
    const names = [NAMES[direction], NAMES[3 + direction]];
    // Directions that the linear law cannot tell apart differ here only by their exponents, which proves nothing.
    const hidden = !separable.determines(perAxis((other) => Number(other === direction)));
    for (const name of hidden ? names : []) coefficients[name] = null;
    // An exponent on its bound is no minimum: the force in that direction follows no power law.
    const bounded = Math.abs(parameters[3 + direction]) >= LARGEST_EXPONENT;
    for (const name of hidden || bounded ? names : []) intervals[name] = null;
  });
  const errors = countFeeds(runs) >= 3 ? leaveOneOut(runs, powerRuns, parameters) : null;
  return { summary: { coefficients, intervals, leaveOneOut: errors }, law: lawOf(parameters, setup) };
}
