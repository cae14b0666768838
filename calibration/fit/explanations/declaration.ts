import type { Phrase } from "../../phrase.js";
import { meanOf } from "../../signal/statistics.js";
import type { Warning } from "../../warnings.js";
import { highestOf } from "../harmonics.js";
import { addEquations, combine, dot, normalEquations, solverOf } from "../least-squares.js";
import { fitMeans, meanPart, meanResidual, predicts } from "../mean-method.js";
import type { Observation } from "../observation.js";
import type { Alignment, Block, Guess, Problem, Reading } from "../problem.js";

/** A run of the fit so far. */
export type RunNow = Observation & Alignment;

/** The fit so far, which an explanation sets out to improve. */
export interface Now extends Guess {
  problem: Problem;
  runs: RunNow[];
  /** As they are read now. */
  tool: Reading["tool"];
  /** Whether any run shows the shape of a revolution. */
  hasShapes: boolean;
}

/** What an explanation's warning may speak of. */
export interface Finding {
  values: number[];
  coefficients: number[];
  /** The first run, with everything allowed for. */
  reading: Reading;
  /** A sentence: for a mistake, how much better the corrected study fits; else what it does to the coefficients. */
  evidence: Phrase;
}

/** One way in which an explanation may hold: a block with its starting values and their plausible ranges. */
export interface Trial extends Omit<Block, "name"> {
  /** How many like it could have been picked, such as the runs of which one has a wrong feed. */
  among?: number;
  /** The odds against it, where its ranges reach past the usual ones. */
  odds?: number;
  /** Which of them this is. */
  about?: string;
  /** Whether fitted values are still such a thing, where ranges cannot say it. */
  holds?(values: number[], coefficients: number[]): boolean;
  /** The share of Ktc by which it makes the runs' own coefficients differ from the reported ones. */
  spread?(values: number[], coefficients: number[]): number;
  warn(finding: Finding): Warning[];
}

/** A reason why the forces differ from the plain model's. */
export interface Explanation {
  /** In a sentence. */
  title: string;
  whose: "material" | "cutter" | "rig" | "user";
  /** It says that an entry or a cut is bad, and so needs proof. All of the user's do. */
  accuses?: boolean;
  /** It is taken to hold unless the forces speak against it. */
  assumed?: boolean;
  /** Every real cut has some of it, so it is no surprise. */
  usual?: boolean;
  /** It is slow to fit, as is all that changes the engagement, so it is held while others are tried. */
  slow?: boolean;
  /** Once it is adopted, it may still have a better form, which its trials then set out from. */
  again?: boolean;
  /** It changes peaks more than means, and is worth a warning for that alone. */
  distorts?: boolean;
  /** The measurement that would confirm it or rule it out, as a sentence. */
  decides: string;
  /** None, where it cannot apply. */
  trials(now: Now): Trial[];
}

/**
 * Many runs would make too many trials, so an explanation that picks among them takes those that miss the most. A run
 * that lies far from the others draws the fit to itself, so each miss is measured by the freedom that is left to it.
 */
export function suspects(runs: RunNow[], most = 6): RunNow[] {
  if (runs.length <= most) return runs;
  const solver = solverOf(addEquations(runs.map((run) => normalEquations(meanPart(run)))).gram);
  const misses = runs.map((run) => {
    const miss = combine([run.measured, run.model], [1, -1]);
    const own = run.meanGradient.filter((_, axis) => run.mean[axis] !== null);
    const leverage = meanOf(own.map((gradient) => dot(gradient, solver.solve(gradient))));
    return { run, size: dot(miss, miss) / Math.max(1e-9, 1 - leverage) };
  });
  return misses
    .sort((a, b) => b.size - a.size)
    .slice(0, most)
    .map(({ run }) => run);
}

/** For each suspect: by how much its mean misses the other runs' lines, and what they give for it and for its chip alone. */
export function byTheOthers(runs: RunNow[]): ({ run: RunNow } & Record<"miss" | "whole" | "cutting", number[]>)[] {
  return (runs.length > 2 ? suspects(runs) : []).flatMap((run) => {
    const others = fitMeans(runs.filter((other) => other !== run));
    const part = (count?: number): number[] =>
      run.meanGradient.map((units, axis) =>
        run.mean[axis] === null ? 0 : dot(units.slice(0, count), others.parameters),
      );
    return predicts(others, run)
      ? { run, miss: meanResidual(run, others.parameters), whole: part(), cutting: part(3) }
      : [];
  });
}

export const hasShape = ({ measured }: RunNow): boolean => highestOf(measured) > 0;

/** A `read` that changes the cut of these runs. */
export function recut(
  runs: Observation[],
  change: (values: number[], cut: Reading["cut"], run: Observation) => Partial<Reading["cut"]>,
): Block["read"] {
  const indices = new Set(runs.map(({ index }) => index));
  return ({ cut }, values, run) =>
    indices.has(run.index) ? { cut: { ...cut, ...change(values, cut, run) } } : undefined;
}
