import { InputError } from "../input-error.js";
import { formatAxes, perAxis, type PerAxis } from "../model/axes.js";
import { COEFFICIENT_NAMES } from "../model/force-law.js";
import type { Variable } from "../model/law-terms.js";
import { perLaw } from "../model/laws/index.js";
import { sum } from "../numbers.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import type { FitSettings, Study } from "../study.js";
import { isFault, isNote, judge, PENDING } from "../verdict.js";
import { blame } from "./blame.js";
import { calibratedRuns } from "./calibrated-runs.js";
import { checkCompensation, checkResponseScale } from "./checks/compensation.js";
import { doubtsAboutRecordings, doubtsAboutResult } from "./checks/doubts.js";
import { withTellingShapes } from "./checks/not-milling.js";
import { chooseTerms, variablesAmong } from "./choose-terms.js";
import { intervalAround, namedParameters, unitVector, type Estimate } from "./estimate.js";
import { feedLines } from "./feed-lines.js";
import { everyFluteCuts } from "./flute-radii.js";
import { combine } from "./least-squares.js";
import { fitMeans } from "./mean-method.js";
import { countFeeds, cutWith, isFitted, type Observation, setupOf } from "./observation.js";
import { frameOf, observeStudy } from "./observe-study.js";
import { fitLaw } from "./other-laws.js";
import { type Analysis, calibrateWithParts } from "./parts.js";
import { type Fit, Problem } from "./problem.js";
import { Refinement } from "./refine.js";
import { resample } from "./resampling.js";
import type { Calibration, LawFits, RunComparison } from "./result.js";
import { mistakesOf, Search } from "./search.js";
import { fitWaveform, plainRunout } from "./waveform-method.js";
import { LEAST_SQUARES } from "./weighing.js";
import { quantity, say } from "../phrase.js";

type Method = Calibration["method"];

const NO_RUNOUT = { runout: null, runoutInterval: null, fluteRadii: null };

function checkEnough(fitted: Observation[], method: Method, settings: FitSettings): void {
  if (fitted.length === 0)
    throw new InputError("No run is left to fit: all are check runs or excluded. Tick at least one.");
  if (fitted.every(({ mean }) => mean.every((force) => !force))) {
    throw new InputError("Every mean force is zero. Check the runs' channels and scale.");
  }
  if (method === "mean" && countFeeds(fitted) < 2) {
    const feed = quantity(fitted[0].cut.feed, "mm", 3, String(fitted[0].cut.feed));
    throw new InputError(
      say`The mean method needs runs at two or more feeds, but every fitted run has ${feed} per tooth.
        Add runs at other feeds, or use the waveform method, for which one recorded cut is enough.`,
      { remedy: "waveform-method" },
    );
  }
  const needs = [method === "waveform" && "The waveform method", settings.runout && "Finding the runout"];
  const need = [...needs, settings.ringing?.source === "fitted" && "Fitting the ringing"].find(Boolean);
  if (need && !fitted.some(({ cycle }) => cycle)) {
    throw new InputError(
      `${need} needs a recording in which the teeth show, but the fitted runs give only mean forces. ` +
        "Add such a recording, or use the mean method by itself.",
    );
  }
}

function rSquaredOf(fitted: RunComparison[], method: Method): PerAxis<number | null> {
  return perAxis((axis) => {
    const pairs = fitted.flatMap(({ mean, predictedMean, revolution }) => {
      const curves = method === "waveform" && revolution?.axes[axis];
      if (curves) return curves.measured.map((force, i) => [force, curves.predicted[i]]);
      return mean[axis] === null || predictedMean[axis] === null ? [] : [[mean[axis], predictedMean[axis]]];
    });
    const centre = sum(pairs.map(([measured]) => measured)) / pairs.length;
    const total = sum(pairs.map(([measured]) => (measured - centre) ** 2));
    return total > 1e-18 ? 1 - sum(pairs.map(([measured, predicted]) => (measured - predicted) ** 2)) / total : null;
  });
}

function runoutOf(
  problem: Problem,
  { coefficients: { length: count }, blocks }: Fit,
  estimate: Estimate,
): Pick<Calibration, "runout" | "runoutInterval" | "fluteRadii"> {
  const fluteRadii = plainRunout(problem).radii(blocks.find(({ name }) => name === "runout")?.values ?? []);
  const [largest, smallest] = [Math.max(...fluteRadii), Math.min(...fluteRadii)];
  // Flute 0 is the datum of the radii, and has no parameter.
  const radius = (value: number): number[] =>
    unitVector(count - 1 + fluteRadii.indexOf(value), estimate.parameters.length).fill(0, 0, count);
  const gradient = combine([radius(largest), radius(smallest)], [1, -1]);
  // Past the point where a flute stops cutting, any radius gives the same forces.
  const bounded = problem.unknowns.runs.some(({ cut }) => everyFluteCuts(problem.read(blocks, 0).tool, cut.feed));
  const interval =
    bounded && estimate.determines(gradient) ? intervalAround(largest - smallest, estimate.spread(gradient)) : null;
  return {
    runout: largest - smallest,
    runoutInterval: interval && [Math.max(0, interval[0]), interval[1]],
    fluteRadii,
  };
}

type Plain = Omit<Calibration, "refined" | "verdict" | "warnings">;

/** The fit that the settings ask for, laid over every run. `problem` holds the fitted runs as they are stated. */
function fitPlainly(
  problem: Problem,
  all: Observation[],
  method: Method,
  settings: FitSettings,
  lean?: boolean,
): Plain {
  const stated = problem.unknowns.setup;
  const shape =
    method === "waveform" || settings.runout || settings.ringing?.source === "fitted"
      ? fitWaveform(problem, settings)
      : undefined;
  const shapeEstimate = shape && (method === "waveform" || settings.runout) ? resample(problem, shape) : undefined;
  const {
    tool,
    sensor: { ringing },
  } = problem.read(shape?.blocks ?? [], 0);
  const setup = { ...stated, tool };
  const observations = tool === stated.tool ? all : cutWith(setup, all);
  const fitted = observations.filter(isFitted);
  const estimate = method === "waveform" && shapeEstimate ? shapeEstimate : fitMeans(fitted);
  const { range, model, runs } = calibratedRuns(observations, setup, ringing, estimate, { bands: !lean });
  const laws = perLaw((key) => (lean ? null : fitLaw(key, fitted, setup)));
  return {
    method,
    tool,
    axes: formatAxes(fitted[0].mapping),
    ...frameOf(setup, fitted),
    conventions: setup.conventions,
    ...namedParameters(estimate, COEFFICIENT_NAMES),
    rSquared: rSquaredOf(runs.filter(isFitted), method),
    ...(shape && shapeEstimate && settings.runout ? runoutOf(problem, shape, shapeEstimate) : NO_RUNOUT),
    ringing,
    ...(perLaw((key) => laws[key]?.summary ?? null) as LawFits),
    range,
    model,
    lines: lean ? [] : feedLines(observations, setup, estimate, laws),
    runs,
  };
}

export interface CalibrationOptions {
  /** Gives the plain fit at once, with no `refined` and with a verdict that is `pending`. */
  unchecked?: boolean;
  /** Called often, with the share of the work that is done. It may throw, to end the work. */
  onProgress?(fraction: number): void;
}

export function methodOf({ method, runout }: FitSettings = {}): Method {
  return method ?? (runout ? "waveform" : "mean");
}

/** What a fit is for, as a part of a campaign. */
export interface Purpose {
  /** The variables of another fit, whose centres this one keeps so that the two can be compared. */
  centres?: Variable[];
  /** It is only a help to other fits, and so needs no lines, bands or other laws. */
  lean?: boolean;
}

/** One law for all of a study's runs. */
export function calibrateTogether(
  study: Study,
  analyses: readonly (Analysis | null)[],
  options: CalibrationOptions,
  purpose: Purpose = {},
): Calibration {
  const alone = (cuts: Study, own: readonly (RunAnalysis | null)[]): Calibration =>
    calibrateCuts(cuts, own, options, purpose);
  const hasParts = study.runs.some(({ program }) => program !== undefined);
  return hasParts
    ? calibrateWithParts(study, analyses, options.unchecked, alone)
    : alone(study, analyses as (RunAnalysis | null)[]);
}

function calibrateCuts(
  study: Study,
  analyses: readonly (RunAnalysis | null)[],
  { unchecked, onProgress }: CalibrationOptions,
  { centres = [], lean }: Purpose,
): Calibration {
  const settings = study.fit ?? {};
  const method = methodOf(settings);
  const constant = setupOf(study);
  const observed = observeStudy(study, constant, analyses);
  const fitted = observed.filter(isFitted);
  checkEnough(fitted, method, settings);
  const ringing = settings.ringing && settings.ringing.source !== "fitted" ? settings.ringing : null;
  const onStep = (): void => onProgress?.(0);
  const stated = new Problem({ setup: constant, runs: fitted, ringing, weighing: LEAST_SQUARES, onStep });
  const terms = chooseTerms(stated, method, variablesAmong(stated, settings.varyWith ?? [], centres));
  const setup = terms.length > 0 ? { ...constant, terms } : constant;
  const all = setup === constant ? observed : cutWith(setup, observed);
  const problem = stated.with({ setup, runs: all.filter(isFitted) });
  if (unchecked)
    return { ...fitPlainly(problem, all, method, settings, lean), refined: null, verdict: PENDING, warnings: [] };

  const used = all.filter(({ role }) => role !== "excluded");
  const found = [...doubtsAboutRecordings(study, used), ...checkResponseScale(settings.ringing)];
  // Nothing can be learnt from the misfit of a recording that is spoilt.
  const search = found.some(isFault)
    ? undefined
    : new Search({ setup, runs: withTellingShapes(used, found), ringing, onStep });
  const blamed = search && blame(search);
  const mistaken = blamed !== undefined && (!blamed.account || mistakesOf(blamed.account).length > 0);
  // A mode can soak up a wrong geometry, so none is fitted until that holds.
  const withheld = settings.ringing?.source === "fitted" && mistaken;
  const plain = fitPlainly(problem, all, method, withheld ? { runout: settings.runout } : settings);

  const allowsFor = [...(settings.runout ? ["runout", "brokenTooth"] : []), ...(plain.ringing ? ["ringing"] : [])];
  const refinement = search && blamed?.account && new Refinement(search, blamed.account, { ...plain, allowsFor });
  const result = { ...plain, refined: refinement?.result() ?? null };
  found.push(...(blamed?.warnings ?? []));
  // What a fault does to the coefficients would be put down to the innocent effects.
  const effects = found.some(isFault) ? [] : (refinement?.warnings(mistaken) ?? []);
  found.push(
    ...(blamed?.ties(effects.filter((each) => !isNote(each)).flatMap(({ explanations = [] }) => explanations)) ?? []),
  );
  const warnings = [
    ...found.filter(({ code }) => !effects.some((effect) => effect.code === code && effect.moves)),
    ...effects.filter(({ code, moves }) => moves || !found.some((each) => each.code === code)),
  ];
  warnings.push(
    ...(settings.ringing ? checkCompensation(settings.ringing, plain.ringing, withheld) : []),
    ...doubtsAboutResult(study, result, used, warnings),
  );
  return { ...result, ...judge(warnings, method) };
}
