// Which model is best, and whether the measurement is exact enough to say so.
import { intervalAround } from "../fit/estimate.js";
import { fitMeans } from "../fit/mean-method.js";
import type { Observation } from "../fit/observation.js";
import type { RunComparison } from "../fit/result.js";
import { groupBy } from "../group-by.js";
import { perAxis } from "../model/axes.js";
import { TOTALS, withoutFactors } from "../model/factors.js";
import { sum } from "../numbers.js";
import { meanOf } from "../signal/statistics.js";
import type { ModelRun, Overall, Ranking, ValidatedModel, Validation } from "./result.js";

const squares = (values: ArrayLike<number>): number => sum(Array.from(values, (value) => value * value));

/** In percent, on these axes. */
export function errorOf({ mean, predictedMean, revolution }: RunComparison, axes = [0, 1, 2]): number | null {
  const pairs = axes.flatMap((axis) => {
    const curves = revolution?.axes[axis];
    if (curves) return curves;
    return mean[axis] === null || predictedMean[axis] === null
      ? []
      : { measured: [mean[axis]], predicted: [predictedMean[axis]] };
  });
  const size = sum(pairs.map(({ measured }) => squares(measured)));
  const miss = sum(pairs.map(({ measured, predicted }) => squares(predicted.map((force, i) => force - measured[i]))));
  return size > 0 ? 100 * Math.sqrt(miss / size) : null;
}

/** The standard error of an averaged revolution, from its groups of revolutions. */
function betweenRevolutions({ analysis, cycle }: Observation): number | null {
  if (!analysis || analysis.groups.length < 2) return null;
  const forcesOf = (average: (typeof analysis.groups)[number]): number[] =>
    cycle ? average.cycle.flatMap((axis) => [...(axis ?? [])]) : average.mean.map((force) => force ?? 0);
  const whole = forcesOf(analysis);
  const misses = analysis.groups.map(
    (group) => group.revolutions * squares(forcesOf(group).map((force, i) => force - whole[i])),
  );
  return 100 * Math.sqrt(sum(misses) / (misses.length - 1) / analysis.revolutions / squares(whole)) || 0;
}

/** How one run's measurement would differ if it were made again, in percent. Null where that does not show. */
export interface Scatter {
  revolutions: number | null;
  cuts: number | null;
}

/** Cuts show their scatter by how their means lie about straight lines, among runs that differ in feed alone. */
export function scatterOf(runs: Observation[]): Scatter[] {
  const kindOf = ({ cut, factors }: Observation): string =>
    JSON.stringify([{ ...cut, feed: 0 }, withoutFactors(factors, TOTALS)]);
  const used = runs.filter(({ role }) => role !== "excluded");
  const lines = [...groupBy(used, kindOf).values()].map((alike) => ({ alike, scatter: fitMeans(alike).scatter }));
  return runs.map((run) => {
    const spreads =
      lines.find(({ alike }) => alike.includes(run))?.scatter.flatMap((spread) => spread?.variance ?? []) ?? [];
    const size = sum(
      run.mean.map((force, axis) =>
        run.cycle?.[axis] ? squares(run.cycle[axis]) / run.cycle[axis].length : (force ?? 0) ** 2,
      ),
    );
    return {
      revolutions: betweenRevolutions(run),
      cuts: spreads.length > 0 && size > 0 ? 100 * Math.sqrt(sum(spreads) / size) : null,
    };
  });
}

/** Of the mean error of these runs. What differs from cut to cut evens out over them. */
export function jointScatter(scatters: Scatter[]): number | null {
  const [revolutions, cuts] = (["revolutions", "cuts"] as const).map((key) =>
    meanSize(scatters.map((each) => each[key])),
  );
  return (revolutions ?? cuts) === null ? null : Math.hypot(revolutions ?? 0, (cuts ?? 0) / Math.sqrt(scatters.length));
}

function meanSize(values: (number | null)[]): number | null {
  const known = values.flatMap((value) => (value === null ? [] : Math.abs(value)));
  return known.length > 0 ? meanOf(known) : null;
}

export function overallOf(all: ModelRun[]): Overall {
  const runs = all.filter(({ error }) => error !== null);
  const tests = runs.filter(({ fitted }) => !fitted);
  return {
    runs: runs.length,
    error: meanSize(runs.map(({ error }) => error)),
    meanVectorError: meanSize(runs.map(({ meanVectorError }) => meanVectorError)),
    peakError: perAxis((axis) => meanSize(runs.map(({ peakError }) => peakError[axis]))),
    nrmse: perAxis((axis) => meanSize(runs.map(({ nrmse }) => nrmse[axis]))),
    testRuns: tests.length,
    testError: meanSize(tests.map(({ error }) => error)),
  };
}

/**
 * Models are ranked on the runs and axes that they all have, and of those on the runs that none was fitted on, if there
 * are any. A change of the measurement moves an error by no more than its own size, so a lead must exceed the scatter.
 * It must also hold from run to run, since cuts differ more than their revolutions do.
 */
export function rank(models: ValidatedModel[], scatters: Scatter[]): Ranking | null {
  const rivals = models.filter(({ isRanked, overall }) => isRanked && overall.runs > 0);
  const axesOf = (run: number): number[] =>
    [0, 1, 2].filter((axis) => rivals.every(({ runs }) => runs[run].predictedMean[axis] !== null));
  const shared = [...scatters.keys()].filter((run) =>
    rivals.every(({ runs }) => errorOf(runs[run], axesOf(run)) !== null),
  );
  if (rivals.length < 2 || shared.length === 0) return null;
  const tests = shared.filter((run) => rivals.every(({ runs }) => !runs[run].fitted));
  const runs = tests.length > 0 ? tests : shared;
  const rated = rivals
    .map((model) => ({
      place: models.indexOf(model),
      errors: runs.map((run) => Number(errorOf(model.runs[run], axesOf(run)))),
    }))
    .sort((one, other) => meanOf(one.errors) - meanOf(other.errors));
  const leads = rated[1].errors.map((error, i) => error - rated[0].errors[i]);
  const [lead, freedom] = [meanOf(leads), leads.length - 1];
  const variance = squares(leads.map((each) => each - lead)) / freedom / leads.length;
  const interval = intervalAround(lead, freedom > 0 ? { variance, freedom } : null);
  const scatter = jointScatter(runs.map((run) => scatters[run]));
  // Student's t asks much of two or three runs, though the same model may be far ahead in each.
  const leadsInEach = runs.every((run, i) => leads[i] > (jointScatter([scatters[run]]) ?? Infinity));
  return {
    order: rated.map(({ place }) => place),
    errors: rated.map(({ errors }) => meanOf(errors)),
    ...{ runs, isTest: tests.length > 0, lead, interval, scatter },
    exceedsScatter: interval && interval[0] <= 0 && !leadsInEach ? false : scatter === null ? null : lead > scatter,
  };
}

const percent = (value: number): string => `${value.toFixed(Math.abs(value) < 1 ? 2 : 1)} %`.replace("-", "−");
const runsIn = (count: number): string => (count === 1 ? "one run" : `${count} runs`);

function describeLead({ lead, interval, scatter, exceedsScatter }: Ranking): string {
  const of = `The lead of ${percent(lead)}`;
  if (scatter !== null && lead <= scatter)
    return `${of} is within the measurement's scatter of ${percent(scatter)}, so these runs cannot tell the two apart.`;
  if (exceedsScatter === false && interval)
    return `${of} does not hold from run to run: it may be from ${percent(interval[0])} to ${percent(interval[1])}.`;
  if (scatter === null) return "These mean forces are too few to show their scatter, so the lead may be chance.";
  const exceeds = `${of} exceeds the measurement's scatter of ${percent(scatter)}`;
  return interval ? `${exceeds}, and holds from run to run.` : `${exceeds}, though on one run alone.`;
}

export function summaryOf({ models, ranking }: Pick<Validation, "models" | "ranking">): string {
  if (!ranking) {
    const each = models.flatMap(({ name, overall: { error, runs, testRuns } }) => {
      if (error === null) return [];
      const fitted =
        testRuns < runs
          ? `, and was fitted on ${testRuns === 0 ? (runs === 1 ? "it" : "all of them") : `${runs - testRuns} of them`}`
          : "";
      return `"${name}" misses the forces of ${runsIn(runs)} by ${percent(error)}${fitted}.`;
    });
    if (each.length === 0) return "No model says anything of these runs.";
    return [
      ...each,
      ...(each.length > 1 ? ["They are not ranked, since no run is known to be the cut of them all."] : []),
    ].join(" ");
  }
  const { order, errors, runs, isTest } = ranking;
  const [best, second] = order.map((place) => models[place]);
  const isFitted = (model: ValidatedModel): boolean => model.runs.some(({ fitted }) => fitted);
  const unshared = best.allowsFor.filter((effect) => !second.allowsFor.includes(effect));
  const favoured = order.map((place) => models[place]).filter((model) => runs.some((run) => model.runs[run].fitted));
  return [
    `"${best.name}" is ${ranking.exceedsScatter ? "best" : "nearest"}, with an error of ${percent(errors[0])} against ${percent(errors[1])} for "${second.name}",`,
    `on ${runsIn(runs.length)}${isTest && models.some(isFitted) ? " that no model was fitted on" : ""}.`,
    describeLead(ranking),
    unshared.length > 0 &&
      `Some of that may come from the ${unshared.join(" and the ")}, which only "${best.name}" allows for.`,
    !isTest &&
      `This is no fair test, since ${favoured.map(({ name }) => `"${name}"`).join(" and ")} ${favoured.length > 1 ? "were" : "was"} fitted here.`,
  ]
    .filter(Boolean)
    .join(" ");
}
