import { z } from "zod";

/** Lengths in mm, angles in degrees. */
export const toolSchema = z.strictObject({
  shape: z.enum(["flat", "ball", "bull-nose", "tapered", "general"]),
  diameter: z.number().positive().describe("mm; at the tip, if tapered"),
  flutes: z.int().min(1).max(64),
  helix: z.number().gt(-90).lt(90).optional().describe("degrees; default 0"),
  rake: z.number().gt(-90).lt(90).optional().describe("Normal rake in degrees; default 0"),
  cornerRadius: z.number().nonnegative().optional().describe("mm"),
  leadAngle: z.number().positive().max(90).optional().describe("κ of a tapered cutter, degrees"),
  edgeRadius: z.number().positive().optional().describe("Rounding of the cutting edge, mm"),
});
export type Tool = z.infer<typeof toolSchema>;

export const cutSchema = z.strictObject({
  rpm: z.number().positive().describe("Nominal spindle speed"),
  feed: z.number().positive().describe("mm per tooth"),
  depth: z.number().positive().describe("Axial depth of cut, mm"),
  width: z.number().positive().optional().describe("Radial width of cut, mm; absent for a slot"),
  direction: z.enum(["up", "down"]).optional(),
  tipOverhang: z.number().nonnegative().optional().describe("How far the tip reaches below the material, mm"),
});
export type Cut = z.infer<typeof cutSchema>;

/** What is known about how a stored run was cut. Any part may be filled in later. */
export const conditionsSchema = z.strictObject({
  tool: toolSchema.optional(),
  cut: cutSchema.partial().optional(),
  material: z.string().max(200).optional(),
});
export type Conditions = z.infer<typeof conditionsSchema>;
