// What a user typed is a claim, and blame needs proof. An entry is accused only if the corrected study explains the
// forces, and every account that does without that correction is clearly worse.
import { sum } from "../numbers.js";
import { type Phrase, rounded, say } from "../phrase.js";
import { type Warning, warning } from "../warnings.js";
import { EXPLANATIONS } from "./explanations/index.js";
import { type Harmonics, meansIn } from "./harmonics.js";
import { combine, dot, leastBy } from "./least-squares.js";
import { MOST_MOVE, movesBetween } from "./refine.js";
import { type Account, type Adopted, CLEAR, mistakesOf, type Search } from "./search.js";

/** A study that misses the forces by more than this share, as RMS, does not explain them. */
const MOST_MISFIT = 0.3;

export interface Blame {
  /** The best account that holds no mistake but the proven ones. None, if the study is wrong in an unknown way. */
  account?: Account;
  warnings: Warning[];
  /** Names the explanations that fit about as well, where that is news. `told` are those of the account that are warned of. */
  ties(told: string[]): Warning[];
}

const isSame = (one: Adopted, other: Adopted): boolean => one.name === other.name && one.about === other.about;
const holds = ({ blocks }: Account, block: Adopted): boolean => blocks.some((each) => isSame(each, block));

export function blame(search: Search): Blame {
  const { problem } = search;
  const misfitOf = (account: Account, part = (harmonics: Harmonics): ArrayLike<number> => harmonics): number => {
    const square = (harmonics: Harmonics): number => dot(part(harmonics), part(harmonics));
    const { alignments } = problem.align(account);
    const misses = alignments.map(({ measured, model }) => square(combine([measured, model], [1, -1])));
    return Math.sqrt(sum(misses) / sum(alignments.map(({ measured }) => square(measured))));
  };
  const accounts = search.accounts();
  const [leader] = accounts;
  const innocent = accounts.find((each) => mistakesOf(each).length === 0) ?? leader;
  // However a rig rings, it keeps the means. So a correction that puts those right explains enough.
  const means = misfitOf(leader, meansIn);
  const explains = misfitOf(leader) < MOST_MISFIT || 3 * means < Math.min(MOST_MISFIT, misfitOf(innocent, meansIn));
  const close = accounts.filter(({ score }) => score < leader.score + CLEAR);
  const proven = explains ? mistakesOf(leader).filter((block) => close.every((each) => holds(each, block))) : [];
  const account =
    accounts.find((each) => mistakesOf(each).every((block) => proven.some((other) => isSame(block, other)))) ??
    innocent;

  // Where the forces themselves do not decide, it is the plausible ranges that speak, and they never make a study unusable.
  const uncorrected = leader.blocks.filter((block) => !mistakesOf(leader).includes(block));
  const asEntered =
    leader === innocent
      ? leader
      : search.refit({ coefficients: problem.byMeans(uncorrected), blocks: uncorrected }, "");
  const byForces = [innocent, asEntered].every(
    ({ score, prior }) => score - prior.cost > leader.score - leader.prior.cost + CLEAR,
  );
  const gains = [undefined, meansIn].map((part) => ({
    part,
    misfits: [account, innocent].map((each) => misfitOf(each, part)),
  }));
  const { part, misfits } = leastBy(gains, ({ misfits: [less, more] }) => less / more);
  const [less, more] = misfits.map((misfit) => rounded(100 * misfit, 2));
  const evidence: Phrase = byForces
    ? say`That leaves a misfit${part ? " in the mean forces" : ""} of ${less} % in place of ${more} %.`
    : say`As it is entered, ${asEntered.prior.fault ?? "the coefficients are unlike any material's"}.`;
  const reading = problem.read(account.blocks, 0);
  const accusations = mistakesOf(account).flatMap((block) =>
    block.warn({ ...block, coefficients: account.coefficients, reading, evidence }),
  );
  const warnings: Warning[] = byForces ? accusations : accusations.map((each) => ({ ...each, severity: "doubt" }));

  // A tie is news if it leaves the coefficients or a warning in doubt, or if the study is surely wrong in one of the ways.
  const distance = ({ coefficients }: Account): number =>
    Math.max(...movesBetween(coefficients, account.coefficients, problem.unknowns.runs));
  const rivals = close.filter((each) => each !== account && each.score < account.score + CLEAR / 2);
  const isWrong = explains && !close.includes(account);
  const ownOf = (one: Account, other: Account): Adopted[] => {
    const own = one.blocks.filter((block) => !holds(other, block));
    return own.some((block) => mistakesOf(one).includes(block))
      ? own.filter((block) => mistakesOf(one).includes(block))
      : own;
  };
  const ties = (told: string[]): Warning[] => {
    const isNews = (each: Account): boolean =>
      isWrong ||
      distance(each) > MOST_MOVE ||
      (ownOf(each, account).length > 0 && ownOf(account, each).some(({ name }) => told.includes(name)));
    const tied = explains ? rivals.filter(isNews) : [];
    const names = [
      ...new Set(
        tied
          .flatMap((each) => [...ownOf(each, account), ...(isWrong ? [] : ownOf(account, each))])
          .map(({ name }) => name),
      ),
    ];
    if (names.length === 0) {
      const odd = `The coefficients are unlike those of usual materials: ${account.prior.fault}.`;
      return account.prior.fault && warnings.length === 0 ? [warning("implausible", odd)] : [];
    }
    const titles = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(
      names.map((name) => EXPLANATIONS[name].title),
    );
    const message =
      names.length > 1
        ? `The forces could be those of ${titles}, and do not tell which.`
        : `The forces hint at ${titles}, but do not prove it.`;
    const cure = names.map((name) => EXPLANATIONS[name].decides).join(" ");
    const moves = Math.max(...tied.map(distance));
    const severity = isWrong && byForces ? "fault" : isWrong || moves > MOST_MOVE ? "doubt" : "note";
    return [
      warning("ambiguous", message, { cure, explanations: names, severity, ...(moves > MOST_MOVE && { moves }) }),
    ];
  };
  return { account: isWrong ? undefined : account, warnings, ties };
}
