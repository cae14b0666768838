import { z } from "zod";
import { InputError } from "../input-error.js";
import { DEGREE } from "../model/profile.js";
import { quantity, type Quantity, say } from "../phrase.js";

const surfaceRadius = z.number().refine((radius) => radius !== 0, "cannot be 0; leave it out for a flat surface");

/** A toroidal cutter on a curved surface. Radii of the surface are positive where concave, and absent where flat. */
export const contactSchema = z.strictObject({
  diameter: z.number().positive().describe("mm"),
  cornerRadius: z.number().nonnegative().describe("mm: 0 for a flat cutter, half the diameter for a ball"),
  tilt: z.number().min(0).lt(90).optional().describe("Lean into the feed, degrees; absent for the matched tilt"),
  surfaceRadius: surfaceRadius.optional().describe("Across the feed, mm"),
  radiusAlong: surfaceRadius
    .or(z.literal("flat"))
    .optional()
    .describe("Along the feed, mm; absent where it equals the radius across"),
});
export type ContactInput = z.infer<typeof contactSchema>;

/** How a cutter sits on a surface. Lengths in mm; curvatures in 1/mm, positive where concave. */
export interface Contact {
  corner: number;
  /** e: the radius of the ring that the corner's centre runs on. */
  ring: number;
  /** u, radians. */
  tilt: number;
  /** The least tilt that does not gouge, radians. */
  matchedTilt: number;
  curvatureAcross: number;
  curvatureAlong: number;
}

/** Lets a matched tilt be typed back in with two decimals. */
const TILT_ROUNDING = 0.005 * DEGREE;

export const millimetres = (length: number): Quantity => quantity(length, "mm", 4);

function matchTilt(ring: number, corner: number, curvature: number): number {
  if (curvature <= 0) return 0;
  const radius = 1 / curvature;
  const surface = say`The surface (concave radius ${millimetres(radius)})`;
  if (radius <= corner) {
    throw new InputError(
      say`${surface} is as tight as the cutter's corner (radius ${millimetres(corner)}) or tighter, so the cutter
        would gouge it. Use a smaller corner radius.`,
    );
  }
  if (radius <= ring + corner) {
    throw new InputError(
      say`${surface} is too tight for a cutter of diameter ${millimetres(2 * (ring + corner))}, which would gouge it
        at every tilt. Use a diameter below ${millimetres(2 * radius)}.`,
    );
  }
  return Math.asin(ring / (radius - corner));
}

/** Seats the cutter, or refuses a surface that it would gouge. */
export function seatCutter(input: ContactInput): Contact {
  const { diameter, cornerRadius: corner, surfaceRadius = Infinity, radiusAlong = surfaceRadius } = input;
  const ring = diameter / 2 - corner;
  if (ring < 0) {
    throw new InputError(
      say`The corner radius (${millimetres(corner)}) is more than half the diameter (${millimetres(diameter)}). A ball
        has ${millimetres(diameter / 2)}.`,
    );
  }
  const curvatureAcross = 1 / surfaceRadius;
  const curvatureAlong = radiusAlong === "flat" ? 0 : 1 / radiusAlong;
  const matchedTilt = matchTilt(ring, corner, Math.max(curvatureAcross, curvatureAlong));
  const tilt = input.tilt === undefined ? matchedTilt : input.tilt * DEGREE;
  if (tilt < matchedTilt - TILT_ROUNDING) {
    throw new InputError(
      `At a tilt of ${input.tilt}° the cutter would gouge this concave surface. ` +
        `Tilt it by at least ${(matchedTilt / DEGREE).toFixed(2)}°, or leave the tilt out to match it.`,
    );
  }
  return { corner, ring, tilt: Math.max(tilt, matchedTilt), matchedTilt, curvatureAcross, curvatureAlong };
}

/** The height of a point above a surface that touches y = 0 at x = 0, measured along the surface's normal. */
export function heightAbove(curvature: number, x: number, y: number): number {
  // R − |point − centre|, in a form that also holds for a plane.
  return (2 * y - curvature * (x * x + y * y)) / (1 + Math.hypot(curvature * x, 1 - curvature * y));
}
