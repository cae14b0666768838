import { z } from "zod";
import type { Conventions } from "./force-law.js";
import type { Pole } from "./mode.js";

const runoutSchema = z.strictObject({
  eccentricity: z.number().nonnegative().optional().describe("Distance of the tool's axis from the spindle's, mm"),
  angle: z.number().optional().describe("How far the eccentricity's direction trails the tip of flute 0, degrees"),
  offsets: z.array(z.number()).optional().describe("Extra radius of each flute, mm"),
});

/** The tool's fields, each checked by itself. Lengths in mm, angles in degrees. */
export const toolFieldsSchema = z.strictObject({
  shape: z.enum(["flat", "ball", "bull-nose", "tapered", "general"]),
  diameter: z.number().positive().describe("mm; at the tip, if tapered; where the two cones meet, if general"),
  flutes: z.int().min(1).max(64),
  helix: z.number().gt(-90).lt(90).optional().describe("degrees; default 0"),
  rake: z.number().gt(-90).lt(90).optional().describe("Normal rake in degrees; default 0"),
  cornerRadius: z.number().nonnegative().optional().describe("R, mm"),
  leadAngle: z.number().positive().max(90).optional().describe("κ of the side in degrees; the taper β is 90 − κ"),
  tipAngle: z.number().nonnegative().lt(90).optional().describe("α: rise of a general cutter's end, degrees"),
  cornerCentreRadial: z.number().optional().describe("Rr of a general cutter, mm; default: a tangent corner"),
  cornerCentreAxial: z.number().optional().describe("Rz of a general cutter, mm; default: a tangent corner"),
  fluteLength: z.number().positive().optional().describe("H, mm"),
  pitch: z.array(z.number().positive()).optional().describe("Degrees from each flute to the next; default: equal"),
  runout: runoutSchema.optional().describe("Runout that is known beforehand"),
  edgeRadius: z.number().positive().optional().describe("Rounding of the cutting edge, mm"),
});
export type Tool = z.infer<typeof toolFieldsSchema>;

function geometryOf(tool: Tool): string {
  const { shape, diameter, flutes, helix = 0, rake = 0, leadAngle = 90, tipAngle = 0, pitch } = tool;
  const corner = [shape === "ball" ? 0 : (tool.cornerRadius ?? 0), tool.cornerCentreRadial, tool.cornerCentreAxial];
  return JSON.stringify([shape, diameter, flutes, helix, rake, leadAngle, tipAngle, corner, pitch]);
}

/** Runout, edge radius and flute length may be known for one and not for the other, so they are not compared. */
export function isSameTool(one: Tool, other: Tool): boolean {
  return geometryOf(one) === geometryOf(other);
}

const lean = z.number().min(-80).max(80).optional();

export const cutSchema = z.strictObject({
  rpm: z.number().positive().describe("Nominal spindle speed"),
  feed: z.number().positive().describe("mm per tooth"),
  depth: z.number().positive().describe("Depth of cut along the surface's normal, mm"),
  width: z.number().positive().optional().describe("Radial width of cut, mm; absent for a slot"),
  stepover: z
    .number()
    .positive()
    .optional()
    .describe("In place of width: the distance from the last pass, which had the same depth, mm"),
  direction: z.enum(["up", "down"]).optional(),
  offset: z
    .number()
    .optional()
    .describe("With width, in place of direction: how far the middle of the material lies left (+y) of the axis, mm"),
  tipOverhang: z.number().nonnegative().optional().describe("How far the tip reaches below the material, mm"),
  lead: lean.describe("How far the tool's axis leans from the surface's normal towards the feed, degrees"),
  tilt: lean.describe("How far the tool's axis leans from the surface's normal to the left (+y), degrees"),
});
export type Cut = z.infer<typeof cutSchema>;

export interface Bending {
  /** Of the tool's tip, across the feed. The stiffness is in N/µm. */
  modes: (Pole & { stiffness: number })[];
  /** The linear law whose forces bend the tool; default: the law that is asked about. A fit holds it while it varies that one. */
  under?: { coefficients: number[]; conventions?: Conventions };
}

/** A cut, with what its study says of how its forces are to be worked out. */
export interface ModelledCut extends Cut {
  /** Forces are along the feed, its left and the surface's normal. Else they are in the spindle's axes. */
  frame?: "surface";
  /** Else the tool is rigid. */
  bending?: Bending;
}

/** Two ways each of saying one thing: where the material lies, and how much of it there is. */
const ALIKE = [
  ["direction", "offset"],
  ["width", "stepover"],
];

/** The keys that say the same as this one. */
export function keysLike(key: string): string[] {
  return ALIKE.find((keys) => keys.includes(key)) ?? [key];
}

/**
 * `over` laid on `under`. Whichever of a direction and an offset `over` gives replaces both, and an offset wins a tie. A
 * width and a stepover replace each other likewise.
 */
export function overlaid<Under extends Partial<Cut>, Over extends Partial<Cut>>(
  under: Under | undefined,
  over: Over | undefined,
): Under & Over {
  const given = (part: object = {}): object =>
    Object.fromEntries(Object.entries(part).filter(([, value]) => value !== undefined));
  const both: Partial<Cut> = { ...given(under), ...given(over) };
  if (over?.direction && over.offset === undefined) delete both.offset;
  if (both.offset !== undefined) delete both.direction;
  if (over?.width !== undefined && over.stepover === undefined) delete both.stepover;
  if (over?.stepover !== undefined && over.width === undefined) delete both.width;
  return both as Under & Over;
}

/** All that says how the cutter meets the material, but for the depth. */
export type Placing = Omit<Cut, "rpm" | "feed" | "depth">;

export function placingOf({ width, stepover, direction, offset, tipOverhang, lead, tilt }: Placing): Placing {
  return { width, stepover, direction, offset, tipOverhang, lead, tilt };
}

/** The cut's own keys of a run, or of anything else that holds one. */
export function cutWithin(holder: Partial<Cut>): Partial<Cut> {
  const keys = cutSchema.keyof().options.filter((key) => holder[key] !== undefined);
  return Object.fromEntries(keys.map((key) => [key, holder[key]]));
}
