import type { Cut, Tool } from "../model/tool-and-cut.js";
import { InputError } from "../input-error.js";
import { parseAxes, perAxis, type PerAxis } from "../model/axes.js";
import { COEFFICIENT_NAMES, linearLaw, type Conventions, type ForceLaw } from "../model/force-law.js";
import { predictMean } from "../model/forces.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import { meanOf } from "../signal/statistics.js";
import { cutOfRun, nameOfRun, type Study } from "../study.js";
import { unitVector } from "./estimate.js";
import { measurementOf, type Measurement } from "./measurement.js";
import { perDirection } from "./per-direction.js";
import type { CalibratedRun } from "./result.js";

/** What a study's runs share. */
export interface Setup {
  tool: Tool;
  conventions: Required<Conventions>;
}

/** A run of a study: what was measured, and what was said of it. */
export interface Observation extends Measurement, Pick<CalibratedRun, "name" | "role" | "cut"> {
  index: number;
  /** For each axis, what one unit of each of the six coefficients adds to its mean. */
  meanGradient: PerAxis<number[]>;
}

export function isFitted({ role }: Pick<CalibratedRun, "role">): boolean {
  return role === "fit";
}

/** The linear law whose coefficients are the first six parameters. */
export function lawOf(
  [Ktc, Krc, Kac, Kte, Kre, Kae]: number[],
  { conventions }: { conventions: Conventions },
): ForceLaw {
  return linearLaw({ Ktc, Krc, Kac, Kte, Kre, Kae }, conventions);
}

export function unitLaws(setup: Pick<Setup, "conventions">): ForceLaw[] {
  return COEFFICIENT_NAMES.map((_, i) => lawOf(unitVector(i, 6), setup));
}

/** The forces for one unit of each of the six coefficients. */
export function perUnit(
  tool: Tool,
  conventions: Conventions,
  forcesOf: (law: ForceLaw) => ArrayLike<number>,
): Float64Array[] {
  return [
    ...perDirection(tool, (weights) => forcesOf(lawOf([...weights, 0, 0, 0], { conventions }))),
    ...perDirection(tool, (weights) => forcesOf(lawOf([0, 0, 0, ...weights], { conventions }))),
  ];
}

export function meanGradientOf(setup: Setup, cut: Cut): PerAxis<number[]> {
  const means = perUnit(setup.tool, setup.conventions, (law) => predictMean(setup.tool, cut, law).force);
  return perAxis((axis) => means.map((mean) => mean[axis]));
}

export function observeRuns(study: Study, setup: Setup, analyses: readonly (RunAnalysis | null)[]): Observation[] {
  const mapping = parseAxes(study.axes);
  return study.runs.map(({ mean, role = "fit" }, index) => {
    const cut = cutOfRun(study, index);
    const data =
      analyses[index] ?? (mean ? perAxis((axis) => mean[axis] ?? null) : role === "excluded" && perAxis(() => null));
    if (!data) throw new InputError(`runs[${index}] has no forces. Give it a file, a stored run or its mean forces.`);
    const name = nameOfRun(study, index);
    return {
      index,
      name,
      role,
      cut,
      ...measurementOf(data, mapping, cut.rpm),
      meanGradient: meanGradientOf(setup, cut),
    };
  });
}

/** The same runs, as another tool would cut them. */
export function cutWith(setup: Setup, runs: Observation[]): Observation[] {
  return runs.map((run) => ({ ...run, meanGradient: meanGradientOf(setup, run.cut) }));
}

/** Whether it is a recording in which an offset cannot be told from force. */
export const lacksAir = ({ analysis }: Observation): boolean => analysis?.air?.length === 0 && !analysis.zeroedBefore;

/** Half the mean feed, in mm. */
export const usualChip = (runs: Observation[]): number => meanOf(runs.map(({ cut }) => cut.feed)) / 2;

/** How many different feeds the runs have. Feeds within 0.1 % are one. */
export function countFeeds(runs: Observation[]): number {
  const feeds = runs.map(({ cut }) => cut.feed).sort((a, b) => a - b);
  return feeds.filter((feed, i) => i === 0 || feed > 1.001 * feeds[i - 1]).length;
}
