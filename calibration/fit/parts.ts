// Parts in a study. Their stretches join the straight cuts in the one regression on mean forces.
import { InputError } from "../input-error.js";
import { formatAxes, parseAxes, perAxis } from "../model/axes.js";
import { engage } from "../model/engagement.js";
import { COEFFICIENT_NAMES } from "../model/force-law.js";
import { perLaw } from "../model/laws/index.js";
import { isSameTool } from "../model/tool-and-cut.js";
import { sum } from "../numbers.js";
import { joined, type Phrase, quantity, rounded, say } from "../phrase.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import { median } from "../signal/statistics.js";
import { nameOfRun, type Study } from "../study.js";
import { isFault, judge, mergeRepeats, PENDING } from "../verdict.js";
import { type Warning, warning } from "../warnings.js";
import { meanIntervals } from "./bands.js";
import { calibratedRuns } from "./calibrated-runs.js";
import { doubtsAboutRecordings } from "./checks/doubts.js";
import { checkPlausibility } from "./checks/plausibility.js";
import { checkSeparation } from "./checks/separation.js";
import { addSpreads, namedParameters } from "./estimate.js";
import { feedLines } from "./feed-lines.js";
import { determines, dot, leastBy } from "./least-squares.js";
import { fitMeans, type MeanFit, type MeanRun } from "./mean-method.js";
import { isFitted, observeRuns, setupOf } from "./observation.js";
import { outOfRange, rangeOf } from "./range.js";
import type { CalibratedRun, Calibration, LawFits } from "./result.js";
import { compareStretch, errorOver, type PartAnalysis, POOR_MISFIT, type Stretch } from "./stretches.js";
import { ratesOf } from "./work.js";

export type Analysis = RunAnalysis | PartAnalysis;
export const isPart = (analysis?: Analysis | null): analysis is PartAnalysis => !!analysis && "stretches" in analysis;

interface PartRun {
  index: number;
  name: string;
  role: CalibratedRun["role"];
  analysis: PartAnalysis;
  /** Those that the study's tool cut. */
  stretches: Stretch[];
}

/**
 * Standard deviations of what a part's stretches all share, beside their zero and the override: the size of the
 * chip, the arc over which the edge rubs, and the direction of the force. The stock's model and an independent one
 * differ by about so much, and a spindle's speed is not measured more finely. Last is the place along the path, in mm.
 */
const SHARED = { chip: 0.008, edge: 0.025, turn: 0.008, place: 0.05 };

/** What one standard deviation of each shared error adds to the mean force of a stretch. */
function sharedErrors(
  { overrideDoubt, zeroDoubt }: PartAnalysis,
  parameters: number[],
): ((stretch: Stretch) => number[])[] {
  const forceOf = ({ meanGradient }: Stretch, from: number, to: number): number[] =>
    meanGradient.map((gradient) => dot(gradient.slice(from, to), parameters.slice(from, to)));
  return [
    ...zeroDoubt.map((doubt, axis) => () => perAxis((other) => (other === axis ? doubt : 0))),
    (stretch) => forceOf(stretch, 0, 3).map((force) => force * Math.hypot(overrideDoubt, SHARED.chip)),
    ({ byDelay, cut, tool }) => byDelay.map((rate) => (rate * 60 * SHARED.place) / (cut.feed * tool.flutes * cut.rpm)),
    (stretch) => forceOf(stretch, 3, 6).map((force) => force * SHARED.edge),
    (stretch) => {
      const [x, y] = forceOf(stretch, 0, 6);
      return [-y * SHARED.turn, x * SHARED.turn, 0];
    },
  ];
}

/** Stretches of one line share their model's error, so a part counts as no more than so many independent runs. */
const INDEPENDENT = 8;

/** The mean method, with intervals that do not shrink as a part is cut into more stretches. */
function fitWithParts(straight: MeanRun[], parts: PartRun[]): MeanFit {
  const all = [...straight, ...parts.flatMap(({ stretches }) => stretches)];
  const fit = fitMeans(all);
  const shifts = parts.flatMap(({ analysis, stretches }) =>
    sharedErrors(analysis, fit.parameters).map((errorOf) => {
      const errors = new Map<MeanRun, number[]>(stretches.map((stretch) => [stretch, errorOf(stretch)]));
      const meanOf = (run: MeanRun): MeanRun["mean"] =>
        perAxis((axis) => (run.mean[axis] === null ? null : (errors.get(run)?.[axis] ?? 0)));
      return fitMeans(all.map((run) => ({ ...run, mean: meanOf(run) }))).parameters;
    }),
  );
  const widening =
    all.length / (straight.length + sum(parts.map(({ stretches }) => Math.min(INDEPENDENT, stretches.length))));
  const { covariance } = fit;
  return {
    ...fit,
    covariance: covariance && {
      freedom: covariance.freedom / widening,
      matrix: covariance.matrix.map((row, i) =>
        row.map((value, j) => widening * value + sum(shifts.map((shift) => shift[i] * shift[j]))),
      ),
    },
    spread(gradient) {
      const own = fit.spread(gradient);
      const shared = { variance: sum(shifts.map((shift) => dot(gradient, shift) ** 2)), freedom: 1e3 };
      return own && addSpreads({ variance: widening * own.variance, freedom: own.freedom / widening }, shared);
    },
  };
}

/** A part's entry among the runs. Its mean and its cut are those of its heaviest stretch, and its vector error is of all. */
function entryOf(
  blank: CalibratedRun,
  { role, analysis, stretches }: PartRun,
  { model, range, tool }: Calibration,
): CalibratedRun {
  const compared = stretches.map((stretch) =>
    compareStretch(
      stretch,
      perAxis((axis) => {
        const gradient = stretch.meanGradient[axis];
        return determines(model.blindSpots, gradient) ? dot(gradient, model.solution) : null;
      }),
    ),
  );
  const heaviest = leastBy([...stretches.keys()], (i) => -Math.hypot(...stretches[i].mean.map((force) => force ?? 0)));
  const { cut, mean, predictedMean, meanError } = compared[heaviest];
  const { warnings: _warnings, air, ...summary } = analysis;
  return {
    ...blank,
    role,
    cut,
    rpm: cut.rpm,
    ...ratesOf(engage(tool, cut), cut.rpm),
    window: [stretches[0].window[0], stretches[stretches.length - 1].window[1]],
    air,
    mean,
    predictedMean,
    meanError,
    meanVectorError: errorOver(compared),
    predictedMeanIntervals: meanIntervals(model, stretches[heaviest].meanGradient),
    outOfRange: outOfRange(range, tool, cut),
    part: { ...summary, stretches: compared },
  };
}

function limitsOf({ runs, tool }: Calibration, parts: PartRun[]): Phrase {
  const others = parts.some(({ analysis, stretches }) => analysis.stretches.length > stretches.length);
  const isAlone = runs.filter(isFitted).length === parts.length;
  const depth = median(parts.flatMap(({ stretches }) => stretches.map(({ cut }) => cut.depth)));
  const alone = say`A part alone cannot tell other coefficients from a wrong scale, a dynamometer that is slightly turned, or
    a top face that is off: each ${quantity(0.1, "mm")} there moves them by about ${rounded(10 / depth, 2)} %.`;
  const sentences = [
    isAlone && alone,
    "Only a part's mean forces are fitted, so its runout, ringing and chatter are not checked.",
    others && say`Only the cuts of the ${quantity(tool.diameter, "mm", 5)} cutter were fitted.`,
  ];
  return joined(
    sentences.filter((each) => each !== false),
    " ",
  );
}

/** Under a flat cutter, only the sign of Kac tells which way z points. A right-hand helix lifts the chip. */
function checkLift({ tool, conventions, intervals }: Calibration): Warning[] {
  const sign = Math.sign(tool.helix ?? 0) * (conventions.axialSign === "textbook" ? -1 : 1);
  if (tool.shape !== "flat" || !intervals.Kac?.every((end) => sign * end < 0)) return [];
  return [warning("implausible", "Kac has the opposite sign to what this helix gives, as if z pointed the other way.")];
}

function partsOf(study: Study, analyses: readonly (Analysis | null)[]): PartRun[] {
  return study.runs.flatMap(({ program, role = "fit" }, index) => {
    const [analysis, name] = [analyses[index], nameOfRun(study, index)];
    if (program === undefined || (role === "excluded" && !analysis)) return [];
    if (!isPart(analysis)) throw new InputError(`${name} has no forces. Give it the recording of its program.`);
    const stretches = analysis.stretches.filter(({ tool }) => isSameTool(tool, study.tool));
    if (stretches.length > 0 || role === "excluded")
      return stretches.length > 0 ? [{ index, name, role, analysis, stretches }] : [];
    throw new InputError(`The study's tool mills nothing in ${name}. Give the cutter to calibrate as "tool".`);
  });
}

/** The study with each part's place held by a straight cut that is excluded. */
export function withoutParts(study: Study): Study {
  const { diameter, fluteLength = diameter } = study.tool;
  const blank = {
    role: "excluded",
    rpm: 1000,
    feed: diameter / 100,
    depth: Math.min(diameter, fluteLength) / 10,
  } as const;
  const runs = study.runs.map((run, i) =>
    run.program === undefined ? run : { name: nameOfRun(study, i), factors: run.factors, ...blank },
  );
  return { ...study, runs };
}

/** These speak of the straight cuts as the whole of the evidence. */
const OF_STRAIGHT_ALONE = ["inseparable", "too-few-runs", "missing-axis", "negative-coefficient", "poor-prediction"];

/** `alone` fits and checks straight cuts. It is given the study `withoutParts`. */
export function calibrateWithParts(
  given: Study,
  analyses: readonly (Analysis | null)[],
  unchecked: boolean | undefined,
  alone: (study: Study, analyses: (RunAnalysis | null)[]) => Calibration,
): Calibration {
  const parts = partsOf(given, analyses);
  const fitted = parts.filter(isFitted);
  const { tool, fit = {} } = given;
  const [study, own] = [withoutParts(given), analyses.map((each) => (isPart(each) ? null : each))];
  if (parts.length > 0 && fit.varyWith?.length)
    throw new InputError("A part is fitted with constant coefficients. Leave out its run, or what they vary with.");
  if (fitted.length > 0 && (fit.method === "waveform" || fit.runout || fit.ringing?.source === "fitted"))
    throw new InputError("A part is fitted by its mean forces. Choose the mean method, or make the part a check run.");

  const together = (): Calibration => {
    const setup = setupOf(study);
    const all = observeRuns(study, setup, own);
    const straight = all.filter(isFitted);
    const estimate = fitWithParts(straight, fitted);
    const ringing = fit.ringing && fit.ringing.source !== "fitted" ? fit.ringing : null;
    const laid = calibratedRuns(all, setup, ringing, estimate);
    const stretches = fitted.flatMap((part) => part.stretches);
    const range = rangeOf(
      tool,
      [...straight, ...stretches].map(({ cut }) => cut),
    );
    const rSquared = perAxis((axis) => {
      const forces = [...straight, ...stretches].flatMap(({ mean }) => mean[axis] ?? []);
      const total = dot(forces, forces) - sum(forces) ** 2 / forces.length;
      return total > 1e-18 ? 1 - sum(estimate.residuals.map((residual) => residual[axis] ** 2)) / total : null;
    });
    const cuts = all.filter(({ index }) => given.runs[index].program === undefined);
    const checked = (): Warning[] => {
      try {
        return alone(study, own).warnings.filter(({ code }) => !OF_STRAIGHT_ALONE.includes(code));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return doubtsAboutRecordings(
          study,
          cuts.filter(({ role }) => role !== "excluded"),
        );
      }
    };
    return {
      method: "mean",
      tool,
      conventions: setup.conventions,
      axes: formatAxes(parseAxes(study.axes)),
      ...namedParameters(estimate, COEFFICIENT_NAMES),
      rSquared,
      runout: null,
      runoutInterval: null,
      fluteRadii: null,
      ringing,
      ...(perLaw(() => null) as LawFits),
      range,
      model: laid.model,
      lines: feedLines(cuts, setup, estimate, {}),
      runs: laid.runs.map((run) => ({ ...run, outOfRange: outOfRange(range, tool, run.cut) })),
      refined: null,
      verdict: PENDING,
      warnings: unchecked ? [] : checked(),
    };
  };

  const base = fitted.length > 0 ? together() : alone(study, own);
  const result = { ...base, runs: [...base.runs] };
  for (const part of parts) result.runs[part.index] = entryOf(base.runs[part.index], part, base);
  if (unchecked) return result;
  const used = parts.filter(({ role }) => role !== "excluded");
  const warnings = [
    ...base.warnings,
    ...mergeRepeats(used.map((part) => ({ ...part, warnings: part.analysis.warnings }))),
  ];
  // Each part has been set against its own best coefficients. Here the runs are set against one another.
  const apart = result.runs.findIndex((run) => isFitted(run) && (run.meanVectorError ?? 0) > 100 * POOR_MISFIT);
  if (fitted.length > 0 && apart >= 0 && result.runs.filter(isFitted).length > 1 && !warnings.some(isFault)) {
    const { name, meanVectorError } = result.runs[apart];
    const message = `The runs do not agree: fitted together, the model misses ${name} by ${rounded(meanVectorError ?? 0)} %.`;
    warnings.push(warning("part-misfit", message, { run: apart }));
  }
  const doubts = [...checkSeparation(result), ...(warnings.some(isFault) ? [] : checkPlausibility(result, warnings))];
  if (fitted.length > 0) doubts.push(...checkLift(result));
  warnings.push(...doubts.filter(({ message }) => !warnings.some((other) => other.message === message)));
  if (fitted.length > 0) warnings.push(warning("part-limits", limitsOf(result, fitted)));
  return { ...result, ...judge(warnings, result.method) };
}
