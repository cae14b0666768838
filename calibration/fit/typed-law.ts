// A study may give a law in numbers. No fit uses it, and every fit says so.
import { InputError, remedyOf, wordsOfError } from "../input-error.js";
import { type ForceLaw, linearLaw } from "../model/force-law.js";
import { LAW_KEYS, type LawKey, LAWS } from "../model/laws/index.js";
import { say } from "../phrase.js";
import type { Study } from "../study.js";
import { type Warning, warning, WARNINGS } from "../warnings.js";

export type TypedLaw = Pick<Study, "coefficients" | "conventions" | LawKey>;

export function typedModel(typed: TypedLaw): { name: string; law: ForceLaw } | undefined {
  if (typed.coefficients) return { name: "Typed coefficients", law: linearLaw(typed.coefficients, typed.conventions) };
  for (const key of LAW_KEYS)
    if (typed[key]) return { name: `Typed ${LAWS[key].name} law`, law: LAWS[key].law(typed[key], typed.conventions) };
  return undefined;
}

export function checkTypedLaw(study: TypedLaw): Warning[] {
  return typedModel(study)
    ? [warning("typed-law", "The coefficients that are typed in the study took no part in this fit.")]
    : [];
}

/** Does a fit. If that cannot be done, whoever typed coefficients into the study may not have wanted one. */
export function pointingToValidate<Result>(study: TypedLaw, fit: () => Result): Result {
  try {
    return fit();
  } catch (error) {
    if (!(error instanceof InputError) || !typedModel(study)) throw error;
    const words = say`${wordsOfError(error)} The study has typed coefficients, which need no fit. ${WARNINGS["typed-law"].cure}`;
    throw new InputError(words, { remedy: remedyOf(error) });
  }
}
