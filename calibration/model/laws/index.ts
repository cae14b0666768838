import type { LawDeclaration } from "./declaration.js";
import * as list from "./list.js";

export type LawKey = keyof typeof list;
export type LawCoefficients<Key extends LawKey> = (typeof list)[Key]["example"];

export const LAWS: Record<LawKey, LawDeclaration> = list;
export const LAW_KEYS = Object.keys(list).sort() as LawKey[];

export function perLaw<Value>(make: (key: LawKey) => Value): Record<LawKey, Value> {
  return Object.fromEntries(LAW_KEYS.map((key) => [key, make(key)])) as Record<LawKey, Value>;
}
