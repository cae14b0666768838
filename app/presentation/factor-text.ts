// How factors are typed and shown, the same on the screens, in reports and on the command line.
import { InputError } from "../../calibration/input-error.js";
import {
  CUT_LENGTH,
  CUTTING_TIME,
  type Factors,
  type Level,
  PASS,
  TOOL,
  unitOfFactor,
  WEAR,
} from "../../calibration/model/factors.js";
import { inMillimetres } from "./conditions-text.js";
import { formatNumber, parseDecimal, parseLength, withoutRoundingNoise } from "./numbers.js";

/** The factors that mean something to the program, as people head them, and what each unit is worth in their own. */
const MEANINGFUL: [name: string, headings: RegExp, units: Record<string, number>][] = [
  [WEAR, /^(v_?b|flank wear( vb)?)$/, { mm: 1, um: 1e-3, µm: 1e-3, μm: 1e-3, in: 25.4, inch: 25.4 }],
  [PASS, /^pass( (no\.?|number|#))?$/, { "-": 1 }],
  [TOOL, /^(tool|insert)( (no\.?|number|id|#))?$/, { "-": 1 }],
  [CUT_LENGTH, /^(cut|cutting) length$/, { m: 1, mm: 1e-3, in: 0.0254, ft: 0.3048 }],
  [CUTTING_TIME, /^cutting time$/, { min: 1, s: 1 / 60, h: 60 }],
];

export interface FactorHeading {
  name: string;
  /** What one of the heading's unit is in the factor's own, where it names one. */
  scale?: number;
}

/** The factor that a heading such as "Coolant" or "VB [µm]" means. One of `known` keeps its spelling. */
export function factorHeaded(heading: string, known: readonly string[] = []): FactorHeading {
  const typed = heading.trim().replaceAll(/\s+/g, " ");
  const [, bare, unit] = /^(.*?) ?(?:[[(](.*)[\])])?$/s.exec(typed.toLowerCase()) ?? [];
  const [name, , units = {}] = MEANINGFUL.find(([, headings]) => headings.test(bare)) ?? [];
  if (name && (!unit || Object.hasOwn(units, unit))) return { name, scale: unit ? units[unit] : undefined };
  if (typed === "" || typed.length > 60 || typed === "__proto__")
    throw new InputError(`"${typed.slice(0, 70)}" cannot name a factor. Give it a name of 1 to 60 characters.`);
  return { name: known.find((each) => each.toLowerCase() === typed.toLowerCase()) ?? typed };
}

/** Whether a factor can be nothing but a number. */
export const isMeasure = (name: string): boolean => name === PASS || unitOfFactor(name) !== "";

/** A number where the text is one, and undefined where it says that there is no value. A bare VB is in `lengthUnit`. */
export function parseLevel(typed: string, { name, scale }: FactorHeading, lengthUnit = "mm"): Level | undefined {
  const text = typed.trim();
  if (/^(|-|–|—|n\/a|#n\/a|NaN)$/i.test(text) || (isMeasure(name) && /^na$/i.test(text))) return undefined;
  if (isMeasure(name)) {
    const value = name === WEAR && !scale ? parseLength(text, lengthUnit) : parseDecimal(text) * (scale ?? 1);
    if (value >= 0) return withoutRoundingNoise(value);
    throw new InputError(`"${text}" is no ${name}: give a number from 0 up, or leave it empty.`);
  }
  if (text.length > 200) throw new InputError(`A value of ${name} has more than 200 characters.`);
  // Batch 007 is no number.
  const value = /^0\d/.test(text) ? NaN : parseDecimal(text);
  return Number.isNaN(value) ? text : value;
}

/** Such as "dry", "45" or "0.12 mm". */
export function describeLevel(name: string, level: Level, length = inMillimetres): string {
  if (typeof level === "string") return level;
  return unitOfFactor(name) ? length(level, unitOfFactor(name)) : formatNumber(level, 9);
}

/** Such as "coolant dry, VB 0.12 mm". */
export function describeFactors(factors: Factors = {}, length = inMillimetres): string {
  return Object.entries(factors)
    .map(([name, level]) => `${name} ${describeLevel(name, level, length)}`)
    .join(", ");
}
