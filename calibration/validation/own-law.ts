// A script's own force law, fitted on the one problem and with the same intervals as the linear law.
import { methodOf } from "../fit/calibrate.js";
import { withWearFilled } from "../fit/campaign/levels.js";
import { type Estimate, namedParameters } from "../fit/estimate.js";
import { meansIn } from "../fit/harmonics.js";
import { leastBy } from "../fit/least-squares.js";
import { fitMeans } from "../fit/mean-method.js";
import { isMeasured, measurementOf } from "../fit/measurement.js";
import { isFitted, setupOf } from "../fit/observation.js";
import { observeStudy } from "../fit/observe-study.js";
import { type Fit, Problem } from "../fit/problem.js";
import { resample } from "../fit/resampling.js";
import type { Interval } from "../fit/result.js";
import { LEAST_SQUARES } from "../fit/weighing.js";
import { InputError } from "../input-error.js";
import { perAxis } from "../model/axes.js";
import type { ForceLaw } from "../model/force-law.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import type { Study } from "../study.js";
import type { RunFacts } from "./models.js";

export interface OwnLaw<Name extends string> {
  name?: string;
  /** Each parameter, with a plausible value to set out from. */
  start: Record<Name, number>;
  law(parameters: Record<Name, number>, run: RunFacts): ForceLaw;
}

/** It is a model for `validate` as it is. */
export interface FittedLaw<Name extends string> {
  name: string;
  /** Null for a parameter that the runs cannot tell. */
  coefficients: Record<Name, number | null>;
  intervals: Record<Name, Interval | null>;
  law(run: RunFacts): ForceLaw;
  fittedOn: number[];
}

/** The mean method's intervals, of the law as it is near the fit. */
function aboutMeans(problem: Problem, fit: Fit): Estimate {
  const linear = problem.linearise(fit).map(({ residual, columns }, i) => ({
    mean: perAxis((channel) => (isMeasured(problem.unknowns.runs[i], channel) ? meansIn(residual)[channel] : null)),
    meanGradient: perAxis((channel) => columns.map((column) => meansIn(column)[channel])),
  }));
  return { ...fitMeans(linear), parameters: fit.coefficients };
}

/**
 * Fits any law to the study's runs, by its `fit.method` and through the ringing that it states. Check runs are left
 * out. The search is local, and makes none of the checks that `calibrate` does.
 */
export function fitOwnLaw<Name extends string>(
  stated: Study,
  analyses: readonly (RunAnalysis | null)[],
  own: OwnLaw<Name>,
): FittedLaw<Name> {
  const { study } = withWearFilled(stated);
  const { runout, ringing } = study.fit ?? {};
  if (runout || ringing?.source === "fitted")
    throw new InputError(
      "fitOwnLaw fits the law alone. Give the study the tool and the ringing that calibrate has found, in place of fitting them.",
    );
  const setup = setupOf(study);
  const runs = observeStudy(study, setup, analyses).filter(isFitted);
  if (runs.length === 0) throw new InputError("No run is left to fit: all are check runs or excluded.");
  const isWaveform = methodOf(study.fit) === "waveform";
  if (isWaveform && !runs.some(({ cycle }) => cycle))
    throw new InputError("The waveform method needs a recording in which the teeth show.");
  const names = Object.keys(own.start) as Name[];
  const lawAt = (values: number[], { cut, factors = {} }: Pick<RunFacts, "cut"> & Partial<RunFacts>): ForceLaw =>
    own.law(Object.fromEntries(names.map((name, i) => [name, values[i]])) as Record<Name, number>, { cut, factors });
  const whole = new Problem({ setup, runs, ringing: ringing ?? null, weighing: LEAST_SQUARES, law: lawAt });
  const means = whole.with({
    runs: runs.map((run) =>
      run.analysis ? { ...run, ...measurementOf(run.analysis.mean, run.mapping, run.rpm) } : run,
    ),
  });
  const start = { coefficients: names.map((name) => own.start[name]), blocks: [] };
  if (!Number.isFinite(means.cost(start)))
    throw new InputError(
      "The law gives no finite force at its start values. Its cutting and its edge each need three numbers.",
    );
  const effort = { steps: 200, negligible: (cost: number) => 1e-10 * cost };
  const byMeans = means.fit(start, effort);
  // The means need no phase, so they lead a poor start towards the right one.
  const fit = isWaveform
    ? whole.fit(
        leastBy([start, byMeans], (guess) => whole.cost(guess)),
        effort,
      )
    : byMeans;
  return {
    name: own.name ?? "Own law",
    ...namedParameters(isWaveform ? resample(whole, fit) : aboutMeans(means, fit), names),
    law: (run) => lawAt(fit.coefficients, run),
    fittedOn: runs.map(({ index }) => index),
  };
}
