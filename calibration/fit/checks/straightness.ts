import jStat from "jstat";
import { perAxis } from "../../model/axes.js";
import { type Warning, warning } from "../../warnings.js";
import { dot, leastBy, sum } from "../least-squares.js";
import { fitMeans, meanResidual, predicts, type MeanFit } from "../mean-method.js";
import { countFeeds, type Observation } from "../observation.js";
import { rounded } from "../range.js";

/** Both checks need a departure that chance gives less often than this, and that is large enough to matter. */
const CHANCE = 0.005;
const LEAST_OUTLIER = 0.08;
const LEAST_CURVE = 0.02;

/** How often scatter alone would let the fit with more freedom gain so much: the F test. */
function chanceOf(plain: MeanFit, freer: MeanFit): number {
  const extra = plain.freedom - freer.freedom;
  if (extra < 0.5 || freer.freedom < 1.5) return 1;
  const ratio = (plain.cost - freer.cost) / extra / Math.max(freer.cost / freer.freedom, 1e-12 * plain.cost);
  return ratio > 0 ? 1 - jStat.centralF.cdf(ratio, extra, freer.freedom) : 1;
}

function lengthOf(forces: (number | null)[]): number {
  return Math.hypot(...forces.map((force) => force ?? 0));
}

/** A warning, and the squared error that is left if its explanation is right. */
interface Finding {
  warning: Warning;
  cost: number;
}

function outlyingRun(runs: Observation[], all: MeanFit): Finding[] {
  if (runs.length < 4) return [];
  const trials = runs.map((run, i) => ({ run, others: fitMeans(runs.toSpliced(i, 1)) }));
  const { run, others } = leastBy(trials, (trial) =>
    predicts(trial.others, trial.run) ? trial.others.cost : Infinity,
  );
  const expected = lengthOf(perAxis((axis) => run.mean[axis] && dot(run.meanGradient[axis], others.parameters)));
  const share = lengthOf(meanResidual(run, others.parameters)) / expected;
  // The worst of many runs looks odd more often than a given one does.
  if (!(share >= LEAST_OUTLIER) || chanceOf(all, others) * runs.length > 2 * CHANCE) return [];
  const message = `The mean force of ${run.name} is ${rounded(100 * share)} % away from what the other runs predict.`;
  return [{ warning: warning("outlier", message, { run: run.index }), cost: others.cost }];
}

function curvedInFeed(runs: Observation[], all: MeanFit): Finding[] {
  if (countFeeds(runs) < 3) return [];
  const curved = fitMeans(
    runs.map(({ mean, meanGradient, cut }) => ({
      mean,
      meanGradient: perAxis((axis) => [
        ...meanGradient[axis],
        ...meanGradient[axis].slice(0, 3).map((value) => value * cut.feed),
      ]),
    })),
  );
  const share = Math.sqrt((all.cost - curved.cost) / sum(runs.map(({ mean }) => lengthOf(mean) ** 2)));
  if (!(share >= LEAST_CURVE) || chanceOf(all, curved) > CHANCE) return [];
  const message = `The mean forces are not linear in the feed: they bend away from straight lines by ${rounded(100 * share)} %.`;
  return [{ warning: warning("nonlinear", message), cost: curved.cost }];
}

/** One stray run and a curve can pass for each other, so only the better explanation is given. */
export function checkStraightness(runs: Observation[]): Warning[] {
  const all = fitMeans(runs);
  const findings = [...outlyingRun(runs, all), ...curvedInFeed(runs, all)];
  return findings.length > 0 ? [leastBy(findings, ({ cost }) => cost).warning] : [];
}
