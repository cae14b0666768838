import type { Bending, Cut, Tool } from "../model/tool-and-cut.js";
import { InputError } from "../input-error.js";
import { type Frame, parseAxes, perAxis, type PerAxis } from "../model/axes.js";
import type { Engagement } from "../model/engagement.js";
import type { Factors } from "../model/factors.js";
import type { Conventions, ForceLaw } from "../model/force-law.js";
import { engageBent, meanLoadOf } from "../model/forces.js";
import { lawWithTerms, type Term } from "../model/law-terms.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import { meanOf } from "../signal/statistics.js";
import { cutOfRun, nameOfRun, type Study } from "../study.js";
import { unitVector } from "./estimate.js";
import { measurementOf, type Measurement } from "./measurement.js";
import { perDirection } from "./per-direction.js";
import type { CalibratedRun } from "./result.js";

/** What a study's runs share. */
export interface Setup {
  frame?: Frame;
  /** Of a rotating dynamometer, in degrees, where it is stated. */
  mounting?: number;
  /** Of the tool's tip across the feed, where they are known. */
  modes?: Bending["modes"];
  tool: Tool;
  conventions: Required<Conventions>;
  /** What the law has beside its six coefficients. Each adds one to every list of them. */
  terms?: Term[];
}

/** A run of a study: what was measured, and what was said of it. */
export interface Observation extends Measurement, Pick<CalibratedRun, "name" | "role" | "cut"> {
  index: number;
  factors?: Factors;
  /** For each axis, what one unit of each coefficient adds to its mean. */
  meanGradient: PerAxis<number[]>;
}

export function setupOf({ tool, conventions = {}, frame, mounting, toolTip }: Study): Setup {
  const { edgeLength = "projected", axialSign = "standard" } = conventions;
  return { tool, conventions: { edgeLength, axialSign }, frame, mounting, modes: toolTip?.y };
}

export function isFitted({ role }: Pick<CalibratedRun, "role">): boolean {
  return role === "fit";
}

type OfLaw = { conventions: Conventions; terms?: Term[] };

/** The law whose coefficients are the first parameters, for a run with these factors. */
export function lawOf(parameters: number[], { conventions, terms = [] }: OfLaw, factors: Factors = {}): ForceLaw {
  return lawWithTerms(parameters, terms, factors, conventions);
}

/** The law of one unit of each term. */
export function termLaws({ conventions, terms = [] }: OfLaw, factors: Factors = {}): ForceLaw[] {
  return terms.map((term) => lawWithTerms(unitVector(6), [term], factors, conventions));
}

/** The law of one unit of each coefficient, and then of each term. */
export function unitLaws(setup: OfLaw, factors?: Factors): ForceLaw[] {
  const { conventions } = setup;
  return [...[0, 1, 2, 3, 4, 5].map((i) => lawOf(unitVector(i, 6), { conventions })), ...termLaws(setup, factors)];
}

/** The forces for one unit of each of the six coefficients. */
export function perUnit(
  engagement: Engagement,
  conventions: Conventions,
  forcesOf: (law: ForceLaw) => ArrayLike<number>,
): Float64Array[] {
  return [
    ...perDirection(engagement, (weights) => forcesOf(lawOf([...weights, 0, 0, 0], { conventions }))),
    ...perDirection(engagement, (weights) => forcesOf(lawOf([0, 0, 0, ...weights], { conventions }))),
  ];
}

export function meanGradientOf(setup: Setup, cut: Cut, factors?: Factors): PerAxis<number[]> {
  const engagement = engageBent(setup.tool, cut);
  const meanOf = (law: ForceLaw): number[] => meanLoadOf(engagement, law).force;
  const means = [...perUnit(engagement, setup.conventions, meanOf), ...termLaws(setup, factors).map(meanOf)];
  return perAxis((axis) => means.map((mean) => mean[axis]));
}

export function observeRuns(study: Study, setup: Setup, analyses: readonly (RunAnalysis | null)[]): Observation[] {
  const mapping = parseAxes(study.axes);
  return study.runs.map(({ mean, role = "fit", factors }, index) => {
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
      factors,
      ...measurementOf(data, mapping, cut.rpm),
      meanGradient: meanGradientOf(setup, cut, factors),
    };
  });
}

/** The same runs, with another tool or other terms. */
export function cutWith(setup: Setup, runs: Observation[]): Observation[] {
  return runs.map((run) => ({ ...run, meanGradient: meanGradientOf(setup, run.cut, run.factors) }));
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
