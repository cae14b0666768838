import { z } from "zod";
import { InputError } from "../input-error.js";
import { DEGREE } from "../model/profile.js";
import { parseInput } from "../parse-input.js";
import { type Warning, warning } from "../warnings.js";
import { type CuttingMaterial, effectiveRake, type ObliqueCut } from "./material.js";
import { say, textOf } from "../phrase.js";

/** N/mm² */
export interface CuttingCoefficients {
  Ktc: number;
  Krc: number;
  Kac: number;
}

/** The oblique transformation, with the chip flowing at the inclination angle. */
export function cuttingCoefficients(material: CuttingMaterial, cut: ObliqueCut): CuttingCoefficients {
  const { shearStress, shearAngle, frictionAngle } = material.shearZone(cut);
  if (!(shearAngle > 0 && shearAngle + frictionAngle - cut.normalRake < Math.PI / 2 + Math.abs(cut.inclination))) {
    throw new InputError(
      `The cutting data of "${material.name}" give no real shear plane at a rake of ` +
        `${(cut.normalRake / DEGREE).toFixed(1)}°. Use a rake nearer to those tested.`,
    );
  }
  const slant = Math.tan(cut.inclination);
  const sideways = slant * Math.sin(frictionAngle);
  const net = frictionAngle - cut.normalRake;
  const stress = shearStress / (Math.sin(shearAngle) * Math.sqrt(Math.cos(shearAngle + net) ** 2 + sideways ** 2));
  return {
    Ktc: stress * (Math.cos(net) + sideways * slant),
    Krc: (stress * Math.sin(net)) / Math.cos(cut.inclination),
    Kac: stress * (Math.cos(net) * slant - sideways),
  };
}

export function dataWarnings(material: CuttingMaterial, cut: ObliqueCut): Warning[] {
  // A script may have replaced `outsideData` alone, so that has the last word.
  const worded = new Map(material.outsideWording?.(cut).map((clause) => [textOf(clause), clause]));
  return material
    .outsideData(cut)
    .map((reason) =>
      warning(
        "outside-cutting-data",
        say`This cut is outside the cutting data of "${material.name}": ${worded.get(reason) ?? reason}.`,
      ),
    );
}

const elementSchema = z.strictObject({
  rake: z.number().gt(-90).lt(90).describe("Normal rake, degrees"),
  helix: z.number().gt(-90).lt(90).describe("Local helix, degrees"),
  speed: z.number().nonnegative().describe("m/min"),
  chip: z.number().positive().describe("Uncut chip thickness, mm"),
});
export type ObliqueElementInput = z.infer<typeof elementSchema>;

/** Angles in degrees; the shear stress in N/mm². */
export interface ObliqueElement extends CuttingCoefficients {
  effectiveRake: number;
  shearAngle: number;
  frictionAngle: number;
  shearStress: number;
}

export function describeElement(material: CuttingMaterial, cut: ObliqueCut): ObliqueElement {
  const { shearStress, shearAngle, frictionAngle } = material.shearZone(cut);
  return {
    ...cuttingCoefficients(material, cut),
    effectiveRake: effectiveRake(cut.normalRake, cut.inclination) / DEGREE,
    shearAngle: shearAngle / DEGREE,
    frictionAngle: frictionAngle / DEGREE,
    shearStress,
  };
}

/** The cutting coefficients of one element of an edge, from orthogonal cutting data. */
export function obliqueCoefficients(
  material: CuttingMaterial,
  element: ObliqueElementInput,
): ObliqueElement & { warnings: Warning[] } {
  const { rake, helix, speed, chip } = parseInput(elementSchema, element, "The oblique cut");
  if (speed === 0) {
    throw new InputError(
      "The cutting speed is zero, as it is at the very tip of a ball: nothing is cut there, so there are no " +
        "coefficients. Give the speed of a point further up the edge.",
    );
  }
  const cut = { normalRake: rake * DEGREE, inclination: helix * DEGREE, speed, chip };
  return { ...describeElement(material, cut), warnings: dataWarnings(material, cut) };
}
