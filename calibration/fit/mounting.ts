// Where a rotating dynamometer's axes stand against the flutes. Turned about the spindle, its forces are exactly those of
// other coefficients. The torque gives the tangential ones by itself, and so tells the angle.
import { InputError } from "../input-error.js";
import { type AxesMapping, parseAxes } from "../model/axes.js";
import { flutesAreAlike } from "../model/chip.js";
import { predictMean } from "../model/forces.js";
import { DEGREE } from "../model/profile.js";
import { sum } from "../numbers.js";
import { asRead, turnedBack } from "../signal/rotating.js";
import type { Rotating, RunAnalysis } from "../signal/run-analysis.js";
import { nameOfRun, type Study } from "../study.js";
import { dot, leastBy } from "./least-squares.js";
import { measurementOf } from "./measurement.js";
import { isFitted, lawOf, type Observation, observeRuns, type Setup, setupOf } from "./observation.js";
import { type Block, type Fit, Problem } from "./problem.js";
import { LEAST_SQUARES } from "./weighing.js";

/** The search sets out from coefficients in these proportions. Another angle fits the torque too, with Krc below zero. */
const USUAL = [1, 0.4, 0, 0, 0, 0];
const STARTS = 12;
const HARMONICS = 48;

export const mountingBlock = (angle: number): Block => ({
  name: "mounting",
  values: [angle],
  ranges: [[-Infinity, Infinity, 0.3]],
  read: ({ sensor }, [mounting]) =>
    sensor.rotating && { sensor: { ...sensor, rotating: { ...sensor.rotating, mounting } } },
});

/** 1 where the channels' x and y lie as the model's do, and −1 where they are their mirror image. */
const handOf = ([x, y]: AxesMapping): Rotating["sense"] => (x.channel < y.channel === (x.sign === y.sign) ? 1 : -1);

function withAnalysis(run: Observation, analysis: RunAnalysis): Observation {
  return { ...run, ...measurementOf(analysis, run.mapping, run.cut.rpm) };
}

/** The run as a rotating dynamometer's, turned back from wherever its revolutions begin. */
export function asRotating(run: Observation): Observation {
  return withAnalysis(
    run,
    turnedBack(run.analysis as RunAnalysis, { sense: handOf(run.mapping), turned: 0, mounting: 0 }),
  );
}

export const asFixed = (run: Observation): Observation => withAnalysis(run, asRead(run.analysis as RunAnalysis));

export const shapesOf = (setup: Setup, runs: Observation[]): Problem =>
  new Problem({ setup, runs, ringing: null, weighing: LEAST_SQUARES, highest: () => HARMONICS });

/** The coefficients and the one block `mounting` that best meet rotating runs. A `stated` angle is kept. */
export function fitMounting(problem: Problem, stated?: number): Fit {
  const { setup, runs } = problem.unknowns;
  const sizeOf = (force: (number | null)[]): number => Math.hypot(force[0] ?? 0, force[1] ?? 0);
  const usual = runs.map(({ cut }) => sizeOf(predictMean(setup.tool, cut, lawOf(USUAL, setup)).force));
  const coefficients = USUAL.map((share) => (share * sum(runs.map(({ mean }) => sizeOf(mean)))) / sum(usual));
  const negligible = (cost: number): number => 1e-6 * cost;
  if (stated !== undefined)
    return problem.fit({ coefficients, blocks: [mountingBlock(stated)] }, { negligible, held: () => true });
  const period = (2 * Math.PI) / (flutesAreAlike(setup.tool) ? setup.tool.flutes : 1);
  const starts = Array.from({ length: STARTS * Math.ceil(period / 2) }, (_, i) => i).map((i, _, { length }) => ({
    coefficients,
    blocks: [mountingBlock((i * period) / length)],
  }));
  const fit = problem.fit(
    leastBy(starts, (start) => problem.cost(start)),
    { negligible },
  );
  const [angle] = fit.blocks[0].values;
  return { ...fit, blocks: [mountingBlock(angle - period * Math.floor(angle / period))] };
}

/** The share of the forces that a fit misses, as RMS. */
export function misfitOf(problem: Problem, fit: Fit): number {
  return Math.sqrt(fit.cost / sum(problem.stated.map(({ measured }) => dot(measured, measured))));
}

/**
 * A study's analyses with a rotating dynamometer's forces turned into the spindle's axes, so that they can be fitted and
 * compared like any others. Those of another frame are given back as they are.
 */
export function inFixedAxes(study: Study, analyses: readonly (RunAnalysis | null)[]): readonly (RunAnalysis | null)[] {
  if (study.frame !== "rotating") return analyses.map((analysis) => (analysis?.rotating ? asRead(analysis) : analysis));
  if (analyses.every((analysis) => !analysis || analysis.rotating?.isMounted)) return analyses;
  if (parseAxes(study.axes)[2].channel !== 2)
    throw new InputError(`axes: a rotating dynamometer's z lies along the spindle, so "${study.axes}" cannot hold.`);
  const setup = setupOf(study);
  const recorded = observeRuns(study, setup, analyses).filter(({ analysis }) => analysis);
  const still = recorded.find(({ cycle, role }) => !cycle && role !== "excluded");
  if (still) {
    throw new InputError(
      `${nameOfRun(study, still.index)}: Its x and y do not turn with the spindle, as a rotating dynamometer's do. Check the speed and the frame.`,
    );
  }
  const runs = recorded.filter(({ cycle }) => cycle?.[0] && cycle[1]).map(asRotating);
  const fitted = runs.some(isFitted) ? runs.filter(isFitted) : runs.filter(({ role }) => role !== "excluded");
  if (fitted.length === 0) return analyses;
  if (study.mounting === undefined && !fitted.some(({ analysis }) => analysis?.torque)) {
    throw new InputError(
      "Without its torque, a rotating dynamometer's mounting angle cannot be told from the coefficients. " +
        "Record the torque as Mz or Torque with its unit, or measure that angle and give it as the study's mounting.",
    );
  }
  const fit = fitMounting(shapesOf(setup, fitted), study.mounting && study.mounting * DEGREE);
  const [mounting] = fit.blocks[0].values;
  const turned = [...analyses];
  shapesOf(setup, runs)
    .align(fit)
    .alignments.forEach(({ phase }, place) => {
      const analysis = runs[place].analysis as RunAnalysis;
      const { sense = 1 } = analysis.rotating ?? {};
      turned[runs[place].index] = turnedBack(analysis, { sense, turned: phase + mounting, mounting, isMounted: true });
    });
  return turned;
}
