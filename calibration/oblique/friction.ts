import { z } from "zod";
import { InputError } from "../input-error.js";
import { DEGREE } from "../model/profile.js";
import { significant } from "../numbers.js";
import { parseInput } from "../parse-input.js";
import { type Warning, warning } from "../warnings.js";
import { quantity, type Quantity, say } from "../phrase.js";

const frictionSchema = z.strictObject({
  feed: z.number().positive().describe("mm per tooth"),
  chipThickness: z.number().positive().describe("Measured on the chip, mm"),
  friction: z.number().nonnegative().describe("μ on the rake face"),
  rise: z.number().nonnegative().optional().describe("ΔZ: the rise per tooth, mm; default 0"),
  depth: z.number().positive().optional().describe("mm; goes with shearModulus"),
  shearModulus: z.number().positive().optional().describe("G, N/mm²"),
  peakShear: z.number().positive().optional().describe("A known peak shear force in place of G, N"),
});
export type ToothFrictionInput = z.infer<typeof frictionSchema>;

/** Forces in N. */
export interface ToothFriction {
  /** Ka: the measured chip thickness over the feed. */
  chipThickening: number;
  peakShear: number;
  peakFriction: number;
  /** True where the shear modulus stood in for a stress. */
  estimate: boolean;
  /** Ω: degrees of rotation from the thickest chip. */
  angles: number[];
  shear: number[];
  friction: number[];
  warnings: Warning[];
}

const ESTIMATE: Warning = warning(
  "estimate",
  "These forces are an estimate: the model uses the shear modulus as if it were a stress.",
);

/** The shear force at the thickest chip. `slip` is √(Ka² − 1). */
function peakShearOf({ feed, rise = 0, depth, shearModulus, peakShear }: ToothFrictionInput, slip: number): number {
  if (peakShear !== undefined && shearModulus === undefined) return peakShear;
  if (peakShear !== undefined || shearModulus === undefined) {
    throw new InputError("Give either the shear modulus or a known peak shear force, and not both.");
  }
  if (depth === undefined) throw new InputError("The shear modulus needs a depth of cut. Give the depth too.");
  return (shearModulus * depth * Math.hypot(feed, rise)) / slip;
}

/** Shear and rake-face friction on a ball-end tooth by rotation angle (Yumashev and Shtegin, 2012). */
export function toothFriction(given: ToothFrictionInput): ToothFriction {
  const input = parseInput(frictionSchema, given, "The friction case");
  const { feed, chipThickness, friction, rise = 0 } = input;
  const chipThickening = chipThickness / feed;
  if (chipThickening <= 1) {
    const mm = (length: number): Quantity => quantity(length, "mm", 3, String(length));
    throw new InputError(
      say`The chip thickening Ka is ${significant(chipThickening, 3)} and must be above 1: a chip is thicker than the
        feed that cut it. Check the measured chip thickness (${mm(chipThickness)}) and the feed per tooth (${mm(feed)}).`,
    );
  }
  const slip = Math.sqrt(chipThickening ** 2 - 1);
  if (slip <= friction) {
    throw new InputError(
      `With a chip thickening Ka of ${significant(chipThickening, 3)}, a friction coefficient of ${friction} would lock ` +
        `the chip on the rake face. It must be below √(Ka² − 1) = ${significant(slip, 3)}.`,
    );
  }
  const peakShear = peakShearOf(input, slip);
  const frictionPerShear = (friction * chipThickening) / (slip - friction);
  const angles = Array.from({ length: 181 }, (_, i) => i - 90);
  const shear = angles.map((angle) => {
    const cosine = Math.sin((90 - Math.abs(angle)) * DEGREE);
    return (peakShear * cosine * Math.hypot(feed * cosine, rise)) / Math.hypot(feed, rise);
  });
  const estimate = input.shearModulus !== undefined;
  return {
    chipThickening,
    peakShear,
    peakFriction: peakShear * frictionPerShear,
    estimate,
    angles,
    shear,
    friction: shear.map((force) => force * frictionPerShear),
    warnings: estimate ? [ESTIMATE] : [],
  };
}
