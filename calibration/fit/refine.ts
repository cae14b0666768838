// The fit with all that the data support, and what each of those effects does to the plain one.
import { COEFFICIENT_NAMES } from "../model/force-law.js";
import { sum } from "../numbers.js";
import { type Phrase, quantity, say } from "../phrase.js";
import { meanOf } from "../signal/statistics.js";
import { listed } from "../verdict.js";
import { type Warning, warning } from "../warnings.js";
import { peakMiss } from "./checks/plausibility.js";
import { intervalAround, unitVector } from "./estimate.js";
import { accuses, EXPLANATIONS } from "./explanations/index.js";
import { meansIn } from "./harmonics.js";
import { combine, dot, leastBy } from "./least-squares.js";
import { isFitted, type Observation, usualChip } from "./observation.js";
import type { Guess } from "./problem.js";
import type { Calibration, Interval, Refined } from "./result.js";
import { type Account, type Adopted, Search, without } from "./search.js";
import { LEAST_SQUARES } from "./weighing.js";

/** A result is good only if nothing moves it by more than this share. */
export const MOST_MOVE = 0.03;
/** A smaller move is worth a note if it is this large, or if it breaks an interval by more than the model can resolve. */
const LEAST_MOVE = { any: 0.01, breaking: 0.003 };
/** A change of shape is worth a warning from this share of the force, as RMS. */
const LEAST_DISTORTION = 0.05;
/** Sound cuts on a real rig leave less than this share of a revolution unexplained, and of any one run's mean. */
const MOST_MISFIT = { shape: 0.08, mean: 0.1 };

export type Plain = Pick<Calibration, "method" | "coefficients" | "intervals" | "runs"> & { allowsFor: string[] };

/** Each change as a share: of Ktc, or for an edge coefficient of the tangential force at the runs' usual chip. */
export function movesBetween(from: (number | null)[], to: number[], runs: Observation[]): number[] {
  const chip = usualChip(runs);
  const Ktc = Math.max(Math.abs(to[0]), Math.abs(to[1]));
  return from.map((value, j) =>
    value === null ? 0 : Math.abs(to[j] - value) / (j < 3 ? Ktc : Ktc * chip + Math.abs(to[3])) || 0,
  );
}

const holds = (interval: Interval | null, value: number): boolean =>
  !interval || (value >= interval[0] && value <= interval[1]);

function brokenBy({ intervals }: Plain, to: number[], shares: number[]): string[] {
  return COEFFICIENT_NAMES.filter((name, j) => shares[j] > LEAST_MOVE.breaking && !holds(intervals[name], to[j]));
}

function describeMove(plain: Plain, to: number[], shares: number[]): Phrase {
  const most = shares.indexOf(Math.max(...shares));
  const [name, unit] = [COEFFICIENT_NAMES[most], most < 3 ? "N/mm²" : "N/mm"];
  const broken = brokenBy(plain, to, shares);
  const outside = `, so the 95 % ${broken.length > 1 ? "intervals" : "interval"} of ${listed(broken)} cannot hold`;
  const [before, after] = [plain.coefficients[name] ?? 0, to[most]].map((value) => quantity(value, unit, 4));
  return say`${name} from ${before} to ${after}${broken.length > 0 ? outside : ""}`;
}

export class Refinement {
  private readonly search: Search;
  private readonly account: Account;
  private readonly runs: Observation[];
  private readonly stated: (number | null)[];

  /** Check runs helped to find the account, but take no part in its numbers. */
  constructor(
    search: Search,
    account: Account,
    private readonly plain: Plain,
  ) {
    const { unknowns } = search.problem;
    this.runs = unknowns.runs.filter(isFitted);
    this.search = this.runs.length < unknowns.runs.length ? new Search({ ...unknowns, runs: this.runs }) : search;
    this.account = this.search.refit(account);
    this.stated = COEFFICIENT_NAMES.map((name) => plain.coefficients[name]);
  }

  result(): Refined {
    const { coefficients, blocks } = this.account;
    const doubtIn = this.search.doubtIn(this.account);
    const entries = COEFFICIENT_NAMES.map((name, j) => {
      const variance = doubtIn(unitVector(j));
      const known = variance < Infinity;
      return {
        name,
        value: known ? coefficients[j] : null,
        interval: known ? intervalAround(coefficients[j], { variance, freedom: this.search.likelihood.freedom }) : null,
      };
    });
    return {
      coefficients: Object.fromEntries(entries.map(({ name, value }) => [name, value])) as Refined["coefficients"],
      intervals: Object.fromEntries(entries.map(({ name, interval }) => [name, interval])) as Refined["intervals"],
      allowsFor: blocks.map(({ name }) => name).filter((name) => name !== "converter" && name !== "mounting"),
    };
  }

  /** The plain method's own answer, had it known of these blocks. */
  private byPlainMethod(blocks: Adopted[]): Guess {
    const problem = this.search.problem.with({ weighing: LEAST_SQUARES });
    if (this.plain.method === "mean") return { coefficients: problem.byMeans(blocks), blocks };
    return problem.fit({ ...this.account, blocks }, { held: () => true, negligible: (cost) => 1e-4 * cost });
  }

  /** The mean squares by which a guess misses each run's mean, and all of its forces, as shares of the forces' own. */
  private misses(guess: Guess): { means: number[]; whole: number } {
    const { alignments } = this.search.problem.align(guess);
    const misses = alignments.map(({ measured, model }) => combine([measured, model], [1, -1]));
    const square = (vector: ArrayLike<number>): number => dot(vector, vector);
    return {
      means: misses.map((miss, i) => square(meansIn(miss)) / square(meansIn(alignments[i].measured))),
      whole: sum(misses.map(square)) / sum(alignments.map(({ measured }) => square(measured))),
    };
  }

  /** A warning for each effect that matters, and for whatever is left unexplained. A `mistaken` study has its own. */
  warnings(mistaken: boolean): Warning[] {
    const { account, runs, stated, plain } = this;
    const all = this.byPlainMethod(account.blocks);
    const left = this.misses(account);
    const effects = account.blocks
      .filter(({ name }) => !accuses(name) && !plain.allowsFor.includes(name))
      .map((block) => {
        const others = this.byPlainMethod(without(account, block.name).blocks);
        const to = stated.map((value, j) => (value ?? 0) + all.coefficients[j] - others.coefficients[j]);
        const shares = movesBetween(stated, to, runs);
        // Coefficients that differ from run to run may leave their average as it is, and still hold for no run.
        const bend = Math.sqrt(Math.max(0, meanOf(this.misses(others).means) - meanOf(this.misses(all).means)));
        const distortion = Math.sqrt(Math.max(0, this.misses(without(account, block.name)).whole - left.whole));
        const isNews = Math.max(...shares) > LEAST_MOVE.any || brokenBy(plain, to, shares).length > 0;
        const evidence = isNews ? say`Allowing for that moves ${describeMove(plain, to, shares)}.` : [];
        return {
          block,
          evidence,
          moves: Math.max(...shares, bend, block.spread?.(block.values, account.coefficients) ?? 0),
          distorts: EXPLANATIONS[block.name].distorts && distortion > LEAST_DISTORTION,
        };
      });
    const refined = this.result();
    const shares = movesBetween(stated, account.coefficients, runs).map((share, j) =>
      holds(refined.intervals[COEFFICIENT_NAMES[j]], stated[j] ?? 0) ? 0 : share,
    );
    const total = mistaken ? 0 : Math.max(...shares);
    const leader = effects.length > 0 ? leastBy(effects, ({ moves }) => -moves) : undefined;
    // Several small effects may add up. The largest then answers for them, if it is a fair part.
    const answers = leader && total > MOST_MOVE && leader.moves > total / 3;
    const reading = this.search.problem.read(account.blocks, 0);
    const peaks = peakMiss(plain.runs.filter(isFitted), 10);
    const told = effects.flatMap((effect) => {
      const { block, moves, distorts } = effect;
      const evidence =
        distorts && peaks ? say`The model's peaks are up to ${peaks}. ${effect.evidence}` : effect.evidence;
      const matters = moves > MOST_MOVE || (answers && effect === leader);
      if (!matters && !distorts && evidence.length === 0 && !(moves > LEAST_MOVE.any)) return [];
      const weight = matters ? { moves } : distorts ? {} : { severity: "note" as const };
      return block
        .warn({ values: block.values, coefficients: account.coefficients, reading, evidence })
        .map((each) => ({ ...each, ...weight, explanations: [block.name] }));
    });

    const shape = this.search.likelihood.misfit(this.search.problem.align(account).weights);
    const worst = leastBy([...runs.keys()], (i) => -left.means[i]);
    const [miss, percent] = [Math.sqrt(left.means[worst]), (share: number): string => `${Math.round(100 * share)} %`];
    const unexplained = [
      miss > MOST_MISFIT.mean && say`The model misses the mean force of ${runs[worst].name} by ${percent(miss)}.`,
      shape > MOST_MISFIT.shape &&
        say`With all that we can allow for, the model still misses the revolutions by ${percent(shape)} (RMS).`,
      total > MOST_MOVE &&
        !answers &&
        say`The means and the revolutions disagree: taking both moves ${describeMove(plain, account.coefficients, shares)}.`,
    ].filter((part) => part !== false);
    if (unexplained.length === 0) return told;
    const message = say`${unexplained.flatMap((part) => [...part, " "])}Nothing that we know of explains that.`;
    const moves = Math.max(answers ? 0 : total, miss > MOST_MISFIT.mean ? miss : 0);
    return [
      ...told,
      warning("unexplained", message, {
        ...(moves > MOST_MOVE && { moves }),
        ...(miss > MOST_MISFIT.mean && { run: runs[worst].index }),
      }),
    ];
  }
}
