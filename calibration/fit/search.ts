// Ranks explanations by one score: −2 ln of the likelihood, of the coefficients' prior, and of the chance of needing
// each explanation at all. Lower is better.
import { sum } from "../numbers.js";
import type { Now, Trial } from "./explanations/declaration.js";
import { accuses, EXPLANATION_NAMES as NAMES, type ExplanationName, EXPLANATIONS } from "./explanations/index.js";
import { highestOf } from "./harmonics.js";
import { addEquations, determines, dot, leastBy, normalEquations, solverOf } from "./least-squares.js";
import { countFeeds, lacksAir, type Observation, usualChip } from "./observation.js";
import { type Plausibility, plausibilityOf } from "./plausible.js";
import { type Block, type Fit, type Guess, Problem, type Unknowns } from "./problem.js";
import { firstCoefficients } from "./waveform-method.js";
import { LEAST_SQUARES, type Likelihood, likelihoodOf } from "./weighing.js";

/** What an explanation costs: if it is not usual, for each value that it fits, and if it accuses. */
const PRICE = { unusual: 5, value: 3, accusation: 4 };
/** A lead of this much is clear: odds of 400 to 1. */
export const CLEAR = 12;

export type Adopted = Trial & { name: ExplanationName };

/** One way to explain the study. */
export interface Account extends Fit<Adopted> {
  score: number;
  prior: Plausibility;
}

/** An account after one more explanation. */
type Step = Account & { name: ExplanationName; gain: number };

/** How many innocent explanations are added to an account at the most, and how many mistakes. */
const [MOST_STEPS, MOST_MISTAKES] = [7, 3];

const has = ({ blocks }: Account, name: ExplanationName): boolean => blocks.some((block) => block.name === name);

function priceOf({ name, values, among = 1, odds = 1 }: Pick<Adopted, "name" | "values" | "among" | "odds">): number {
  if (EXPLANATIONS[name].assumed) return 0;
  return (
    (EXPLANATIONS[name].usual ? 0 : PRICE.unusual) +
    PRICE.value * values.length +
    (accuses(name) ? PRICE.accusation : 0) +
    2 * Math.log(among * odds)
  );
}

const best = <Each extends { score: number }>(accounts: Each[]): Each => leastBy(accounts, ({ score }) => score);
const inOrder = <Each extends { score: number }>(accounts: Each[]): Each[] =>
  accounts.toSorted((a, b) => a.score - b.score);
export const without = <Each extends Guess<Adopted>>(account: Each, name: string): Each => ({
  ...account,
  blocks: account.blocks.filter((block) => block.name !== name),
});
export const mistakesOf = ({ blocks }: Account): Adopted[] => blocks.filter(({ name }) => accuses(name));

/** The shapes of a few runs tell as much as those of many. The rest give their means. */
const MOST_SHAPES = 6;
/** The harmonics that count, and the share of the sample rate up to which their aliases are slight. */
const [MOST_HARMONICS, ALIAS_FREE] = [48, 0.3];

function harmonicsAmong(runs: Observation[]): (run: Observation) => number {
  const shaped = runs.filter(({ cycle }) => cycle).sort((a, b) => a.cut.feed - b.cut.feed);
  const step = Math.max(1, (shaped.length - 1) / (MOST_SHAPES - 1));
  const chosen = new Set(Array.from({ length: MOST_SHAPES }, (_, i) => shaped[Math.round(i * step)]));
  return (run) =>
    chosen.has(run) ? Math.min(MOST_HARMONICS, Math.floor((ALIAS_FREE * 60 * (run.analysis?.rate ?? 0)) / run.rpm)) : 0;
}

export class Search {
  readonly problem: Problem;
  readonly likelihood: Likelihood;

  constructor(unknowns: Pick<Unknowns, "setup" | "runs" | "ringing" | "onStep">) {
    const plain = new Problem({ ...unknowns, weighing: LEAST_SQUARES, highest: harmonicsAmong(unknowns.runs) });
    this.likelihood = likelihoodOf(
      unknowns.runs,
      plain.stated.map(({ measured }) => measured),
    );
    this.problem = plain.with({ weighing: this.likelihood.weighing });
  }

  /** The variance of any sum of the coefficients. */
  doubtIn(guess: Guess): (gradient: number[]) => number {
    const solver = solverOf(addEquations(this.problem.linearise(guess).map(normalEquations)).gram);
    return (gradient) => (determines(solver.blindSpots, gradient) ? dot(gradient, solver.solve(gradient)) : Infinity);
  }

  /** At a glance, the coefficients are taken to be exact. */
  private scored(fit: Fit<Adopted>, atAGlance = false): Account {
    const { setup, runs } = this.problem.unknowns;
    const { tool } = this.problem.read(fit.blocks, 0);
    const chip = usualChip(runs);
    let doubt: ((gradient: number[]) => number) | undefined;
    const prior = plausibilityOf(fit.coefficients, { ...setup, tool }, chip, (gradient) =>
      atAGlance ? 0 : (doubt ??= this.doubtIn(fit))(gradient),
    );
    const holds = atAGlance || fit.blocks.every(({ holds, values }) => holds?.(values, fit.coefficients) ?? true);
    const score = fit.cost + prior.cost + sum(fit.blocks.map(priceOf));
    return { ...fit, prior, score: holds && !Number.isNaN(score) ? score : Infinity };
  }

  /** `trying` names the one slow explanation that is fitted, and roughly. Without it, all are, and to the end. */
  refit(guess: Guess<Adopted>, trying?: string): Account {
    const held = ({ name }: Block): boolean => name !== trying && (EXPLANATIONS[name as ExplanationName].slow ?? false);
    const effort =
      trying === undefined ? { negligible: () => 0.2, steps: 15 } : { held, negligible: () => 1, steps: 6 };
    return this.scored(this.problem.fit(guess, effort));
  }

  private trials(from: Guess<Adopted>, name: ExplanationName): Adopted[] {
    const { problem } = this;
    const runs = problem
      .align(from)
      .alignments.map((alignment, place) => ({ ...problem.unknowns.runs[place], ...alignment }));
    const hasShapes = runs.some(({ measured }) => highestOf(measured) > 0);
    const now: Now = { ...from, problem, runs, tool: runs[0].reading.tool, hasShapes };
    return EXPLANATIONS[name].trials(now).map((trial) => ({ ...trial, name }));
  }

  /** The best that one more explanation makes of an account. Its trials are glanced at, and the likeliest fitted. */
  private attempt(account: Account, name: ExplanationName, toBeat: number): Step[] {
    const from = without(account, name);
    // Even a perfect fit must pay its price. So much is left for that, if it is to gain and to come near `toBeat`.
    const room = Math.min(account.score, toBeat + CLEAR) - sum(from.blocks.map(priceOf)) - this.likelihood.least;
    const trials = room > priceOf({ name, values: [] }) + CLEAR / 4 ? this.trials(account, name) : [];
    const starts = trials
      .filter((trial) => room > priceOf(trial) + CLEAR / 4)
      .map((trial) => {
        // Corrected entries come first, since the other blocks build on them.
        const blocks = accuses(name) ? [trial, ...from.blocks] : [...from.blocks, trial];
        const guesses = [...(trial.read ? [this.problem.byMeans(blocks)] : []), from.coefficients].map(
          (coefficients) => ({ coefficients, blocks }),
        );
        return best(guesses.map((guess) => this.scored({ ...guess, cost: this.problem.cost(guess) }, true)));
      });
    const likeliest = inOrder(starts).slice(0, Math.min(3, Math.ceil(Math.sqrt(starts.length))));
    // With only the coefficients to fit, and means that fix them, a glance shows nearly all that a trial can gain.
    const isFixed = countFeeds(this.problem.unknowns.runs) > 1;
    const hopeful = likeliest.filter(
      ({ score, blocks }) =>
        !isFixed ||
        score < account.score + 3 * CLEAR ||
        blocks.some((block) => block.name === name && block.values.length > 0),
    );
    const aboutOf = ({ blocks }: Account): unknown => blocks.find((block) => block.name === name)?.about;
    return inOrder(hopeful.map((start) => this.refit(start, name)))
      .filter(
        (fit, i, all) =>
          fit.score < account.score - 1 && all.findIndex((other) => aboutOf(other) === aboutOf(fit)) === i,
      )
      .map((fit) => ({ ...fit, name, gain: account.score - fit.score }));
  }

  /** Drops whatever no longer earns its price. */
  private pruned(account: Account, spared?: string): Account {
    const lighter = account.blocks
      .filter(({ name }) => name !== spared && !EXPLANATIONS[name].assumed)
      .map(({ name }) => this.refit(without(account, name), ""));
    return lighter.length > 0 && best(lighter).score < account.score ? this.pruned(best(lighter), spared) : account;
  }

  /**
   * Adds innocent explanations, the best first, while any earns its price. Those that nearly won instead are `rivals`.
   * It gives up where its steps are far too small to catch up with the score `toBeat`.
   */
  private grown(start: Account, toBeat: number, rivals: Account[] = []): Account {
    let account = start;
    for (let round = 0; round < MOST_STEPS; round++) {
      const open = NAMES.filter(
        (name) => !accuses(name) && !EXPLANATIONS[name].assumed && (EXPLANATIONS[name].again || !has(account, name)),
      );
      const [step, ...others] = inOrder(open.flatMap((name) => this.attempt(account, name, toBeat)));
      if (!step) break;
      rivals.push(...others);
      const before = account.score;
      account = this.pruned(best([step, this.refit(step)]), step.name);
      if (4 * (before - account.score) < account.score - toBeat - 3 * CLEAR) break;
    }
    return account;
  }

  /** The plain model, with only what is assumed. */
  private bare(): Account {
    const { runs } = this.problem.unknowns;
    // No filter and no resonance changes a mean, so where air confirms the zero, the means are the place to start.
    const isSure = countFeeds(runs) > 1 && !runs.some(lacksAir);
    const starts = isSure ? [this.problem.byMeans([])] : firstCoefficients(runs);
    const blocks = NAMES.filter((name) => EXPLANATIONS[name].assumed).flatMap((name) =>
      this.trials({ coefficients: starts[0], blocks: [] }, name),
    );
    return best(starts.map((coefficients) => this.refit({ coefficients, blocks }, "")));
  }

  /** The account with its mistakes and what is assumed, and of the rest only what is `kept`. */
  private keeping(account: Account, kept: (block: Adopted) => boolean | undefined): Account {
    const blocks = account.blocks.filter(
      (block) => accuses(block.name) || EXPLANATIONS[block.name].assumed || kept(block),
    );
    return blocks.length < account.blocks.length ? this.refit({ ...account, blocks }, "") : account;
  }

  private mistakesBeside(account: Account, toBeat: number): Step[] {
    return NAMES.filter((name) => accuses(name) && !has(account, name)).flatMap((name) =>
      this.attempt(account, name, toBeat),
    );
  }

  /** The best innocent account, its near rivals, and the best for each mistake that is worth a look. The best is first. */
  accounts(): Account[] {
    let plain = this.bare();
    // Innocent explanations may grow to mimic a mistake, so each mistake is also tried without them, and with the usual ones alone.
    let alone = this.mistakesBeside(plain, Infinity);
    const rivals: Account[] = [];
    const accounts = [this.grown(plain, Math.min(...alone.map(({ score }) => score)), rivals)];
    for (let depth = 0, [leader] = accounts; depth < MOST_MISTAKES; depth++) {
      const toBeat = Math.min(leader.score, ...alone.map(({ score }) => score));
      const usual = this.keeping(leader, ({ name }) => EXPLANATIONS[name].usual);
      const beside = [...new Set([usual, leader])].filter(({ blocks }) => blocks.length > plain.blocks.length);
      const tried = [...alone, ...beside.flatMap((each) => this.mistakesBeside(each, toBeat))].filter(
        ({ gain, score }) => score < leader.score + CLEAR || 4 * gain > plain.score - leader.score,
      );
      for (const step of new Set([
        ...inOrder(tried).slice(0, 3),
        ...tried.toSorted((a, b) => b.gain - a.gain).slice(0, 2),
      ])) {
        const { score } = best(accounts);
        if (this.likelihood.least + sum(step.blocks.map(priceOf)) > score + CLEAR) continue;
        const grown = this.pruned(this.grown(best([step, this.refit(step)]), score));
        if (mistakesOf(grown).length > 0) accounts.push(grown);
      }
      if (best(accounts) === leader) break;
      leader = best(accounts);
      plain = this.keeping(leader, () => false);
      alone = this.mistakesBeside(plain, leader.score);
    }
    return inOrder([...accounts, ...rivals]);
  }
}
