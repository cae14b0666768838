import { InputError } from "../input-error.js";
import { DEGREE } from "../model/profile.js";
import { GRAVITY, significant } from "../numbers.js";
import { fromTo, quantity, say, textOf, type Words } from "../phrase.js";

/** How one element of the edge meets the material. Angles in radians. */
export interface ObliqueCut {
  normalRake: number;
  /** The local helix, which is also the chip flow angle (Stabler's rule). */
  inclination: number;
  /** m/min */
  speed: number;
  /** Uncut chip thickness, mm. */
  chip: number;
}

/** The shear zone in the plane normal to the edge. Stress in N/mm², angles in radians. */
export interface ShearZone {
  shearStress: number;
  shearAngle: number;
  frictionAngle: number;
}

/** What orthogonal cutting tests say about a work material. */
export interface CuttingMaterial {
  name: string;
  /** N/mm */
  edgeCoefficients: { Kte: number; Kre: number; Kae: number };
  shearZone(cut: ObliqueCut): ShearZone;
  /** Why the data do not cover `cut`, in a clause each; none if they do. */
  outsideData(cut: ObliqueCut): string[];
  /** The same clauses, with their quantities as values. */
  outsideWording?(cut: ObliqueCut): Words[];
}

export function effectiveRake(normalRake: number, inclination: number): number {
  return Math.asin(Math.cos(inclination) ** 2 * Math.sin(normalRake) + Math.sin(inclination) ** 2);
}

/** `chipRatio` is the uncut over the cut chip thickness. */
export function shearAngleOf(chipRatio: number, normalRake: number): number {
  return Math.atan2(chipRatio * Math.cos(normalRake), 1 - chipRatio * Math.sin(normalRake));
}

/** An orthogonal test's friction angle, seen in the normal plane of an inclined edge. */
export function normalFrictionAngle(orthogonal: number, inclination: number): number {
  return Math.atan(Math.tan(orthogonal) * Math.cos(inclination));
}

/** A clause for `coverage` if `value` is not within `range`. */
export function outside(what: string, value: number, [low, high]: readonly [number, number], unit: string): Words[] {
  const slack = 1e-6 * Math.abs(value);
  if (value >= low - slack && value <= high + slack) return [];
  const [own, from, to] = [value, low, high].map((each) => quantity(each, unit, 3, String(significant(each, 3))));
  return [say`${what} is ${own}, and the data hold for ${fromTo(from, to)}`];
}

/** The part of a material that says where its data end. */
export function coverage(
  clauses: (cut: ObliqueCut) => Words[],
): Pick<CuttingMaterial, "outsideData" | "outsideWording"> {
  return { outsideData: (cut) => clauses(cut).map((clause) => textOf(clause)), outsideWording: clauses };
}

export const clamp = (value: number, [low, high]: readonly [number, number]): number =>
  Math.min(high, Math.max(low, value));

/** Degrees. Beyond these the published fits are extrapolated. */
const RAKE_RANGE = [0, 15] as const;
/** mm. The chip ratio falls to zero with the chip, and the coefficients would be infinite. */
const THINNEST_CHIP = 1e-6;

const titaniumChipRatio = (rake: number, chip: number): number =>
  (1.755 - 0.028 * rake) * Math.max(chip, THINNEST_CHIP) ** (0.331 - 0.0082 * rake);

const TITANIUM: CuttingMaterial = {
  name: "Ti6Al4V",
  edgeCoefficients: { Kte: 24, Kre: 43, Kae: 0 },
  shearZone({ normalRake, inclination, chip }) {
    const rake = normalRake / DEGREE;
    return {
      shearStress: 613,
      shearAngle: shearAngleOf(titaniumChipRatio(rake, chip), normalRake),
      frictionAngle: normalFrictionAngle((19.1 + 0.29 * rake) * DEGREE, inclination),
    };
  },
  ...coverage(({ normalRake, chip }) => [
    ...outside("the rake", normalRake / DEGREE, RAKE_RANGE, "°"),
    ...(titaniumChipRatio(normalRake / DEGREE, chip) > 1
      ? [say`an uncut chip of ${quantity(chip, "mm")} gives a chip ratio above 1, which only thinner chips avoid`]
      : []),
  ]),
};

/** Speed × uncut chip, m²/min. The shear stress diverges towards zero; the shear angle passes 45° at the top. */
const STEEL_RANGE = [1e-6, 0.086] as const;

const STEEL_1045: CuttingMaterial = {
  name: "1045",
  edgeCoefficients: { Kte: 0, Kre: 0, Kae: 0 },
  shearZone({ normalRake, inclination, speed, chip }) {
    const root = Math.sqrt(clamp((speed * chip) / 1000, STEEL_RANGE));
    const fourthRoot = Math.sqrt(root);
    const rake = effectiveRake(normalRake, inclination) / DEGREE;
    const shearAngle = 106.7 * root + 0.375 * rake + 13.64;
    return {
      shearStress: (1.586 / fourthRoot + 67.703) * GRAVITY,
      shearAngle: shearAngle * DEGREE,
      frictionAngle: (48.4 * Math.sqrt(fourthRoot) + 28.586 - shearAngle + rake) * DEGREE,
    };
  },
  ...coverage(({ normalRake, speed, chip }) => [
    ...outside("the rake", normalRake / DEGREE, RAKE_RANGE, "°"),
    ...outside("speed × chip thickness", (speed * chip) / 1000, STEEL_RANGE, "m²/min"),
  ]),
};

export const BUILT_IN_MATERIALS: readonly CuttingMaterial[] = [TITANIUM, STEEL_1045];

/** Ignores case, spaces, hyphens and a leading "steel" or "AISI". */
const spelling = (name: string): string => name.toLowerCase().replace(/[\s-]|^(steel|aisi)/g, "");

export function findBuiltInMaterial(name: string): CuttingMaterial | undefined {
  return BUILT_IN_MATERIALS.find((material) => spelling(material.name) === spelling(name));
}

/** `Ti6Al4V` or `1045`. */
export function builtInMaterial(name: string): CuttingMaterial {
  const material = findBuiltInMaterial(name);
  if (material) return material;
  throw new InputError(`No cutting data are built in for "${name}". Use Ti6Al4V or 1045, or reduce your own tests.`);
}
