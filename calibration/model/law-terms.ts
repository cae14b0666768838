// The linear law, with coefficients that are smooth functions of the cutting speed, the place along the edge or a factor.
// Its parameters are the six coefficients at each variable's centre, and then one for each term.
import type { EdgeElement } from "./engagement.js";
import type { Factors } from "./factors.js";
import type { Conventions, ForceLaw } from "./force-law.js";
import { DEGREE } from "./profile.js";

/** An element's own cutting speed, m/min. */
export const SPEED = "speed";
/** An element's κ, degrees. */
export const EDGE = "edge";

export interface Variable {
  /** `speed`, `edge` or a numeric factor. */
  name: string;
  /** Where the six coefficients hold. */
  centre: number;
  /** The least and the most among the fitted runs. */
  range: [low: number, high: number];
  /** m, so that one term can make the coefficients go with vᵐ, or with cosᵐ κ. */
  exponent?: number;
}

/**
 * Adds its parameter · along · uᵖ to the six coefficients. u is ((v/v₀)ᵐ − 1)/m, which is ln(v/v₀) where m is 0;
 * cosᵐ κ − cosᵐ κ₀; or a factor less its centre.
 */
export interface Term {
  variable: Variable;
  power: number;
  along: number[];
  /** It holds only what uᵖ gains past the ends of the range. */
  beyond?: true;
}

export const isOfElement = (name: string): boolean => name === SPEED || name === EDGE;

/** The scale on which a variable's values are evenly spread. */
export function scaled(name: string, value: number): number {
  return name === SPEED ? Math.log(Math.max(value, 1e-3)) : name === EDGE ? Math.cos(value * DEGREE) : value;
}

export function unscaled(name: string, value: number): number {
  return name === SPEED ? Math.exp(value) : name === EDGE ? Math.acos(value) / DEGREE : value;
}

/** uᵖ. A variable that has no value is taken at its centre. */
export function sizeOf({ variable: { name, centre, range, exponent }, power, beyond }: Term, values: Factors): number {
  const value = values[name];
  if (typeof value !== "number") return 0;
  const at = (x: number): number => {
    const [own, middle] = [scaled(name, x), scaled(name, centre)];
    if (name === EDGE) return (own ** (exponent ?? 1) - middle ** (exponent ?? 1)) ** power;
    const u = own - middle;
    return (exponent ? Math.expm1(exponent * u) / exponent : u) ** power;
  };
  return at(value) - (beyond ? at(Math.max(range[0], Math.min(range[1], value))) : 0);
}

/** How coefficient number `j` depends on the parameters. */
export function gradientOfCoefficient(j: number, terms: readonly Term[], values: Factors): number[] {
  return [...[0, 1, 2, 3, 4, 5].map((i) => Number(i === j)), ...terms.map((t) => t.along[j] * sizeOf(t, values))];
}

function coefficientsAt(parameters: readonly number[], terms: readonly Term[], values: Factors): number[] {
  const coefficients = parameters.slice(0, 6);
  terms.forEach((term, t) => {
    const amount = parameters[6 + t] && parameters[6 + t] * sizeOf(term, values);
    if (amount) for (let j = 0; j < 6; j++) coefficients[j] += amount * term.along[j];
  });
  return coefficients;
}

export function lawWithTerms(
  parameters: readonly number[],
  terms: readonly Term[],
  factors: Factors,
  conventions: Conventions,
): ForceLaw {
  const { [SPEED]: _speed, [EDGE]: _edge, ...ofRun } = factors;
  const common = coefficientsAt(parameters, terms, ofRun);
  const [Ktc, Krc, Kac, Kte, Kre, Kae] = common;
  const law: ForceLaw = { cutting: () => [Ktc, Krc, Kac], edge: [Kte, Kre, Kae], conventions };
  if (!terms.some(({ variable }, t) => parameters[6 + t] && isOfElement(variable.name))) return law;
  const rest = [...common, ...parameters.slice(6)];
  const part = ({ speed, kappa }: EdgeElement, from: number): [number, number, number] => {
    const all = coefficientsAt(rest, terms, { [SPEED]: speed, [EDGE]: kappa });
    return [all[from], all[from + 1], all[from + 2]];
  };
  return { ...law, cutting: (element) => part(element, 0), edgeOf: (element) => part(element, 3) };
}

/** The variables of these terms, each once. */
export function variablesOf(terms: readonly Term[] = []): Variable[] {
  return [...new Map(terms.map(({ variable }) => [variable.name, variable])).values()];
}
