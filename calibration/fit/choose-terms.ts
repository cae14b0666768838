// Which terms a smooth function gets. They are added one step at a time, for as long as runs that were left out are
// predicted better by more than the standard error of that gain.
import { sliceCutter } from "../model/engagement.js";
import { EDGE, scaled, SPEED, type Term, unscaled, type Variable } from "../model/law-terms.js";
import { sum } from "../numbers.js";
import { extremesOf, meanOf, varianceOf } from "../signal/statistics.js";
import { unitVector } from "./estimate.js";
import { addEquations, combine, dot, eachLeftOut, leastBy, normalEquations, solverOf } from "./least-squares.js";
import { meanPart } from "./mean-method.js";
import { cutWith, type Observation } from "./observation.js";
import type { Problem } from "./problem.js";
import type { Calibration } from "./result.js";
import { fitWaveform } from "./waveform-method.js";

const POWERS = [1, 2, 3];
/** The cutting coefficients, and the edge coefficients. */
const FAMILIES = [
  [0, 1, 2],
  [3, 4, 5],
];

/** Those of these names that differ among the runs, or along their edges. */
export function variablesAmong({ unknowns }: Problem, names: string[], centres: Variable[]): Variable[] {
  return names.flatMap((name) => {
    const valuesOf = ({ cut, factors }: Observation): number[] =>
      name === SPEED || name === EDGE
        ? sliceCutter(unknowns.setup.tool, cut).map(({ element }) => (name === SPEED ? element.speed : element.kappa))
        : [Number(factors?.[name])];
    const byRun = unknowns.runs.map((run) => extremesOf(valuesOf(run)));
    const [low, high] = extremesOf(byRun.flat());
    if (!(high - low > 1e-9 * Math.abs(high))) return [];
    // A ball's tip stands still, so the speeds that count for the centre are the runs' greatest.
    const ends = name === SPEED ? extremesOf(byRun.map(([, most]) => most)) : [low, high];
    const middle = unscaled(name, meanOf(ends.map((end) => scaled(name, end))));
    return { name, centre: centres.find((other) => other.name === name)?.centre ?? middle, range: [low, high] };
  });
}

/** A power of a variable, by which a family changes: all three in proportion, or each by itself. */
interface Step {
  variable: Variable;
  power: number;
  family: number[];
  apart: boolean;
}

function termsOf(steps: Step[], coefficients: number[]): Term[] {
  return steps.flatMap(({ variable, power, family, apart }) => {
    const together = coefficients.slice(0, 6).map((value, j) => (family.includes(j) ? value : 0));
    return (apart ? family.map((j) => unitVector(j, 6)) : [together]).map((along) => ({ variable, power, along }));
  });
}

/** The forms that are one step richer: a higher power, or a family that no longer changes in proportion. */
function richer(steps: Step[], variables: Variable[]): Step[][] {
  const higher = variables.flatMap((variable) =>
    FAMILIES.map((family) => {
      const power = 1 + steps.filter((step) => step.variable === variable && step.family === family).length;
      return { variable, power, family, apart: false };
    }),
  );
  return [
    ...higher.filter(({ power }) => POWERS.includes(power)).map((step) => [...steps, step]),
    ...steps.flatMap((step, i) => (step.apart ? [] : [steps.with(i, { ...step, apart: true })])),
  ];
}

interface Trial {
  steps: Step[];
  /** The six coefficients, and then each term's value. */
  parameters: number[];
  /** The square by which each run is missed when it is left out, and the square of all that there is to explain. */
  misses: number[];
  size: number;
}

/** Fits forms of these variables by one linear step from the constant coefficients `start`. */
function trierOf(
  problem: Problem,
  start: number[] | undefined,
  variables: Variable[],
  powers: number[],
): (steps: Step[], before?: Trial) => Trial {
  const all = variables.flatMap((variable) =>
    powers.flatMap((power) => FAMILIES.flat().map((j) => ({ variable, power, along: unitVector(j, 6) }))),
  );
  const setup = { ...problem.unknowns.setup, terms: all };
  const parts = start
    ? problem.with({ setup }).linearise({ coefficients: [...start, ...all.map(() => 0)], blocks: [] })
    : cutWith(setup, problem.unknowns.runs).map(meanPart);
  const size = sum(parts.map(({ residual }) => dot(residual, residual)));
  return (steps, before) => {
    problem.unknowns.onStep?.();
    const terms = termsOf(steps, before?.parameters ?? []);
    const firsts = terms.map(
      (term) => 6 + all.findIndex(({ variable, power }) => variable === term.variable && power === term.power),
    );
    const own = parts.map(({ residual, columns }) => ({
      residual,
      columns: [
        ...columns.slice(0, 6),
        ...terms.map(({ along }, t) => combine(columns.slice(firsts[t], firsts[t] + 6), along)),
      ],
    }));
    const equations = own.map(normalEquations);
    const [whole, ...others] = [addEquations(equations), ...(own.length > 1 ? eachLeftOut(equations) : equations)].map(
      ({ gram, pull }) => solverOf(gram).solve(pull),
    );
    const misses = own.map(({ residual, columns }, i) => combine([residual, combine(columns, others[i])], [1, -1]));
    const parameters = whole.map((value, j) => value + (start?.[j] ?? 0));
    return { steps, parameters, misses: misses.map((miss) => dot(miss, miss)), size };
  };
}

/** Cutting coefficients go with a power of the speed, and no material's exponent lies outside these. */
export const EXPONENTS = [-0.7, 0.3];

/** How closely a change along the edge may keep to the tip. */
const EDGE_EXPONENTS = [1, 2, 3, 4, 6, 9];

/** The variable with the exponent that lets one term of the cutting coefficients do the most. */
function withExponent(problem: Problem, start: number[] | undefined, given: Variable): Variable {
  const oneTerm = (variable: Variable): Trial => {
    const tried = trierOf(problem, start, [variable], [1]);
    const steps = [{ variable, power: 1, family: FAMILIES[0], apart: false }];
    return tried(steps, tried(steps, tried([])));
  };
  if (given.name === EDGE)
    return leastBy(
      EDGE_EXPONENTS.map((exponent) => ({ ...given, exponent })),
      (variable) => sum(oneTerm(variable).misses),
    );
  if (given.name !== SPEED) return given;
  return { ...given, exponent: Math.max(EXPONENTS[0], Math.min(EXPONENTS[1], oneTerm(given).parameters[6])) };
}

/** Each variable gets one term at the least, whose interval then shows whether it does anything. */
export function chooseTerms(problem: Problem, method: Calibration["method"], given: Variable[]): Term[] {
  if (given.length === 0) return [];
  const start = method === "waveform" ? fitWaveform(problem, {}).coefficients : undefined;
  const variables = given.map((each) => withExponent(problem, start, each));
  const tried = trierOf(problem, start, variables, POWERS);
  for (let best = tried([]); ;) {
    const before = best;
    const lacking = variables.filter((variable) => !before.steps.some((step) => step.variable === variable));
    const forms =
      lacking.length > 0
        ? richer([], lacking).map((first) => [...before.steps, ...first])
        : richer(before.steps, variables);
    const gains = forms
      .map((steps) => {
        const trial = tried(steps, before);
        const gains = before.misses.map((miss, i) => miss - trial.misses[i]);
        return { trial, gain: sum(gains), doubt: gains.length * Math.sqrt(varianceOf(gains) / (gains.length - 1)) };
      })
      .filter(({ gain, doubt }) => lacking.length > 0 || gain > doubt + 1e-12 * before.size);
    // The proportions are those of the fit so far, so they are taken once more from the last one.
    if (gains.length === 0) return termsOf(before.steps, tried(before.steps, before).parameters);
    best = leastBy(gains, ({ gain }) => -gain).trial;
  }
}
