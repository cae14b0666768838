import { z } from "zod";
import type { EdgeElement } from "./edge-element.js";

export const COEFFICIENT_NAMES = ["Ktc", "Krc", "Kac", "Kte", "Kre", "Kae"] as const;
export type CoefficientName = (typeof COEFFICIENT_NAMES)[number];

const cutting = z.number().describe("N/mm²");
const edge = z.number().describe("N/mm");
export const coefficientsSchema = z
  .strictObject({ Ktc: cutting, Krc: cutting, Kac: cutting, Kte: edge, Kre: edge, Kae: edge })
  .describe("The linear law: dF = Kc·h·db + Ke·ds, tangential, radial and axial");
export type Coefficients = z.infer<typeof coefficientsSchema>;

export const conventionsSchema = z.strictObject({
  edgeLength: z
    .enum(["projected", "helical"])
    .optional()
    .describe("What the edge coefficients multiply: the chip width (projected, the default) or the true helical edge"),
  axialSign: z
    .enum(["standard", "textbook"])
    .optional()
    .describe("On a cylinder, Fz = −Fa (standard, the default) or Fz = +Fa (textbook), which flips Kac and Kae"),
});
/** The two things on which authors differ. Coefficients mean nothing without them. */
export type Conventions = z.infer<typeof conventionsSchema>;

export type PerDirection = readonly [tangential: number, radial: number, axial: number];

/** The force on an element is cutting · h · db + edge · ds. */
export interface ForceLaw {
  /**
   * An element's cutting coefficients in N/mm²: constants, or a function of the chip thickness h > 0 in mm. Called
   * once per element, so do there whatever does not depend on h.
   */
  cutting(element: EdgeElement): PerDirection | ((chipThickness: number) => PerDirection);
  /** N/mm. */
  edge: PerDirection;
  /** In place of `edge`, where the edge coefficients differ from element to element. */
  edgeOf?(element: EdgeElement): PerDirection;
  conventions?: Conventions;
}

/** The linear edge-force model. */
export function linearLaw({ Ktc, Krc, Kac, Kte, Kre, Kae }: Coefficients, conventions?: Conventions): ForceLaw {
  return { cutting: () => [Ktc, Krc, Kac], edge: [Kte, Kre, Kae], conventions };
}

/** The same, from a list that begins with the six coefficients in their usual order. */
export function linearLawOf([Ktc, Krc, Kac, Kte, Kre, Kae]: number[], conventions?: Conventions): ForceLaw {
  return linearLaw({ Ktc, Krc, Kac, Kte, Kre, Kae }, conventions);
}
