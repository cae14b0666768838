import { perAxis, type PerAxis } from "../model/axes.js";
import { sum } from "../numbers.js";
import { meanIntervals, relativeMisfit, revolutionBands, withDoubtBeyond } from "./bands.js";
import { compareMeasurement, shownRevolution } from "./comparison.js";
import { type Estimate, unitVector } from "./estimate.js";
import { isFitted, lawOf, meanGradientOf, unitLaws, type Observation, type Setup } from "./observation.js";
import { outOfRange, rangeOf } from "./range.js";
import type { Calibration, FittedModel, RunComparison, Spread } from "./result.js";
import type { KnownRinging } from "./sensor.js";
import { workOf } from "./work.js";

/** How the means scatter about a waveform fit, which spends about one run's worth of freedom on them. */
function meanScatter(fitted: RunComparison[]): PerAxis<Spread | null> {
  return perAxis((axis) => {
    const squares = fitted.flatMap(({ mean, predictedMean }) =>
      mean[axis] === null || predictedMean[axis] === null ? [] : [(mean[axis] - predictedMean[axis]) ** 2],
    );
    return squares.length > 1 ? { variance: sum(squares) / (squares.length - 1), freedom: squares.length - 1 } : null;
  });
}

/** Lays a finished fit over every run. The mean method knows its own `scatter`. */
export function calibratedRuns(
  observations: Observation[],
  setup: Setup,
  ringing: KnownRinging,
  estimate: Estimate & Partial<Pick<FittedModel, "scatter">>,
  { bands: hasBands = true } = {},
): Pick<Calibration, "range" | "model" | "runs"> {
  const { tool, terms } = setup;
  const comparisons = observations.map((run) => {
    const law = lawOf(estimate.parameters, setup, run.factors);
    const known = perAxis((axis) => estimate.determines(run.meanGradient[axis]));
    return compareMeasurement(run, { tool, cut: run.cut, law, ringing, known });
  });
  const fitted = comparisons.filter((_, i) => isFitted(observations[i]));
  const range = rangeOf(
    tool,
    observations.filter(isFitted).map(({ cut }) => cut),
  );
  const model: FittedModel = {
    solution: estimate.parameters.slice(0, 6 + (terms?.length ?? 0)),
    ...(terms && { terms }),
    blindSpots: estimate.blindSpots,
    covariance: estimate.covariance,
    scatter: estimate.scatter ?? meanScatter(fitted),
    misfit: relativeMisfit(fitted),
  };

  const doubted = withDoubtBeyond(model);
  const widened = { ...setup, terms: doubted.terms };
  const withBands = (run: Observation, { revolution }: RunComparison): RunComparison["revolution"] => {
    if (!revolution || !hasBands) return revolution;
    const { angles, axes } = revolution;
    const grid = { from: angles[0], angles: angles.length };
    const units = unitLaws(widened, run.factors).map((unit) =>
      shownRevolution(run, { tool, cut: run.cut, law: unit, ringing }, grid),
    );
    const bands = revolutionBands(
      doubted,
      perAxis((axis) => axes[axis]?.predicted),
      units,
    );
    return { ...revolution, axes: perAxis((axis) => axes[axis] && { ...axes[axis], ...bands[axis] }) };
  };
  const runs = observations.map((run, i) => ({
    name: run.name,
    role: run.role,
    cut: run.cut,
    ...(run.factors && { factors: run.factors }),
    rpm: run.rpm,
    window: run.analysis?.window ?? null,
    air: run.analysis?.air ?? null,
    revolutions: run.analysis?.revolutions ?? null,
    ...comparisons[i],
    ...workOf(
      setup,
      run.cut,
      lawOf(estimate.parameters, setup, run.factors),
      comparisons[i],
      estimate.determines(unitVector(0)),
    ),
    predictedMeanIntervals: meanIntervals(
      doubted,
      terms ? meanGradientOf(widened, run.cut, run.factors) : run.meanGradient,
    ),
    outOfRange: outOfRange(range, tool, run.cut),
    revolution: withBands(run, comparisons[i]),
  }));
  return { range, model, runs };
}
