// The declared force laws, each fitted to the mean forces. The parameters are a law's factors, then its shape.
import { perAxis, type PerAxis } from "../model/axes.js";
import type { ForceLaw } from "../model/force-law.js";
import { engageBent, meanLoadOf } from "../model/forces.js";
import { type LawDeclaration, termsOfLaw } from "../model/laws/declaration.js";
import { LAWS, type LawKey } from "../model/laws/index.js";
import { sum } from "../numbers.js";
import { namedParameters } from "./estimate.js";
import { combine, dot, minimise } from "./least-squares.js";
import { fitMeans, meanPart, meanResidual, predicts, type MeanRun } from "./mean-method.js";
import { countFeeds, type Observation, type Setup } from "./observation.js";
import { perDirection } from "./per-direction.js";
import type { LawFit } from "./result.js";

/** How much of its range a shape may use. */
const REACH = 0.95;
/** Of more runs than this, several are left out at a time, or the work would grow with the square of their number. */
const MOST_FOLDS = 48;
const NODES = Array.from({ length: 9 }, (_, i) => Math.cos((Math.PI * (i + 0.5)) / 9));

const namesOf = (law: LawDeclaration): string[] => termsOfLaw(law).flatMap(({ names }) => names);

function lawOf(law: LawDeclaration, parameters: number[], { conventions }: Setup): ForceLaw {
  const coefficients: Record<string, number> = {};
  termsOfLaw(law).forEach(({ names }, term) =>
    names.forEach((name, i) => (coefficients[name] = parameters[3 * term + i])),
  );
  return law.law(coefficients, conventions);
}

/** The shape that lies `share` of the way from the middle of its range to the upper end. */
function shapeAt({ shape }: LawDeclaration, share: number): number {
  return shape ? (shape.range[0] + shape.range[1] + share * (shape.range[1] - shape.range[0])) / 2 : 0;
}

/** A run, and its mean force for one unit of each factor, at the three directions' shapes. */
interface LawRun {
  mean: PerAxis<number | null>;
  unitMeans(shapes: number[]): ArrayLike<number>[];
}

/** The mean is so smooth in the shape that nine integrations serve every refit, through Lagrange's polynomial. */
function lawRun(law: LawDeclaration, { mean, cut }: Observation, setup: Setup): LawRun {
  const nodes = law.shape ? NODES.map((node) => shapeAt(law, node)) : [0];
  const engagement = engageBent(setup.tool, cut);
  const [{ element }] = engagement.slices.slice(-1);
  const lawWith = (term: number, weights: number[], shapes: number[]): ForceLaw =>
    lawOf(law, [...law.factors.flatMap((_, i) => (i === term ? weights : [0, 0, 0])), ...shapes], setup);
  // The force on a chip as thick as the feed holds most of the change, so only the rest is interpolated.
  const sizes = (term: number, shapes: number[]): PerAxis<number> => {
    const unit = lawWith(term, [1, 1, 1], shapes);
    const cutting = unit.cutting(element);
    const specific = typeof cutting === "function" ? cutting(cut.feed) : cutting;
    return perAxis((direction) => specific[direction] * cut.feed + unit.edge[direction] || 1);
  };
  const atNodes = law.factors.map((_, term) => {
    const byNode = nodes.map((m) => {
      const size = sizes(term, [m, m, m]);
      const scaled = (weights: number[]): number[] => weights.map((weight, direction) => weight / size[direction]);
      const meanOf = (weights: number[]): number[] =>
        meanLoadOf(engagement, lawWith(term, scaled(weights), [m, m, m])).force;
      return perDirection(engagement, meanOf);
    });
    return perAxis((direction) => byNode.map((means) => means[direction]));
  });
  const interpolated = (means: Float64Array[], m: number, size: number): Float64Array => {
    const weight = (node: number): number =>
      nodes.reduce((product, other) => (other === node ? product : (product * (m - other)) / (node - other)), size);
    return combine(means, nodes.map(weight));
  };
  const unitMeans = (shapes: number[]): Float64Array[] =>
    atNodes.flatMap((means, term) => sizes(term, shapes).map((size, i) => interpolated(means[i], shapes[i], size)));
  return { mean, unitMeans };
}

/** The run with its shapes held, where it is linear in the factors. A law without a shape has three idle ones. */
function atShapes({ mean, unitMeans }: LawRun, parameters: number[]): MeanRun {
  const units = unitMeans(parameters.slice(-3));
  return { mean, meanGradient: perAxis((axis) => units.map((unit) => unit[axis])) };
}

/** The run about `parameters`: what they leave unexplained, and its derivative by each. */
function linearised(run: LawRun, parameters: number[]): MeanRun {
  const step = 1e-7;
  const held = atShapes(run, parameters);
  const moved = atShapes(
    run,
    parameters.map((value) => value + step),
  );
  const residual = meanResidual(held, parameters);
  const byShape = (axis: number, direction: number): number =>
    sum(
      held.meanGradient[axis].map((unit, j) =>
        j % 3 === direction ? (parameters[j] * (moved.meanGradient[axis][j] - unit)) / step : 0,
      ),
    );
  return {
    mean: perAxis((axis) => (run.mean[axis] === null ? null : residual[axis])),
    meanGradient: perAxis((axis) => [...held.meanGradient[axis], ...perAxis((direction) => byShape(axis, direction))]),
  };
}

function squaredError(run: MeanRun, parameters: number[]): number {
  const residual = meanResidual(run, parameters);
  return dot(residual, residual);
}

function search(law: LawDeclaration, runs: LawRun[], start: number[]): number[] {
  // The best factors follow from the shapes, which straightens the valley that the search must follow.
  const withBestForces = (parameters: number[]): number[] => {
    const shapes = parameters.slice(-3).map((m) => Math.max(shapeAt(law, -REACH), Math.min(shapeAt(law, REACH), m)));
    return [...fitMeans(runs.map((run) => atShapes(run, shapes))).parameters, ...shapes];
  };
  const problem = {
    cost: (parameters: number[]) => sum(runs.map((run) => squaredError(atShapes(run, parameters), parameters))),
    linearise: (parameters: number[]) => runs.map((run) => meanPart(linearised(run, parameters))),
    limit: withBestForces,
  };
  return minimise(problem, withBestForces(start)).parameters;
}

function leaveOneOut(key: LawKey, runs: Observation[], lawRuns: LawRun[], parameters: number[]): LawFit["leaveOneOut"] {
  let [linear, own, forces] = [0, 0, 0];
  const folds = Math.min(runs.length, MOST_FOLDS);
  for (let fold = 0; fold < folds; fold++) {
    const isKept = (_: unknown, i: number): boolean => i % folds !== fold;
    const others = fitMeans(runs.filter(isKept));
    const leftOut = [...runs.keys()].filter((i) => !isKept(i, i) && predicts(others, runs[i]));
    const refitted = leftOut.length > 0 ? search(LAWS[key], lawRuns.filter(isKept), parameters) : [];
    for (const i of leftOut) {
      linear += squaredError(runs[i], others.parameters);
      own += squaredError(atShapes(lawRuns[i], refitted), refitted);
      forces += runs[i].mean.filter((force) => force !== null).length;
    }
  }
  if (forces === 0) return null;
  const better = own < linear ? key : "linear";
  return { linear: Math.sqrt(linear / forces), ...{ [key as string]: Math.sqrt(own / forces) }, better };
}

/** A law from the runs' mean forces. It takes two feeds. */
export function fitLaw(key: LawKey, runs: Observation[], setup: Setup): { summary: LawFit; law: ForceLaw } | null {
  if (countFeeds(runs) < 2 || setup.terms) return null;
  const law = LAWS[key];
  const lawRuns = runs.map((run) => lawRun(law, run, setup));
  const parameters = search(
    law,
    lawRuns,
    perAxis(() => law.shape?.start ?? 0),
  );
  const about = fitMeans(lawRuns.map((run) => linearised(run, parameters)));
  const { coefficients, intervals } = namedParameters({ ...about, parameters }, namesOf(law));
  const separable = fitMeans(runs);
  parameters.slice(-3).forEach((shape, direction) => {
    const names = termsOfLaw(law).map((term) => term.names[direction]);
    // Directions that the linear law cannot tell apart differ here only by their shapes, which proves nothing.
    const hidden = !separable.determines(perAxis((other) => Number(other === direction)));
    for (const name of hidden ? names : []) coefficients[name] = null;
    // A shape on its bound is no minimum: the force in that direction does not follow this law.
    const bounded = law.shape && (shape <= shapeAt(law, -REACH) || shape >= shapeAt(law, REACH));
    for (const name of hidden || bounded ? names : []) intervals[name] = null;
  });
  const errors = countFeeds(runs) >= 3 ? leaveOneOut(key, runs, lawRuns, parameters) : null;
  return { summary: { coefficients, intervals, leaveOneOut: errors }, law: lawOf(law, parameters, setup) };
}
