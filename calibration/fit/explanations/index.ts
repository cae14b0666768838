import type { Explanation } from "./declaration.js";
import * as list from "./list.js";

export type ExplanationName = keyof typeof list;

export const EXPLANATIONS: Record<ExplanationName, Explanation> = list;
export const EXPLANATION_NAMES = Object.keys(list).sort() as ExplanationName[];

export function accuses(name: ExplanationName): boolean {
  return EXPLANATIONS[name].accuses ?? EXPLANATIONS[name].whose === "user";
}
