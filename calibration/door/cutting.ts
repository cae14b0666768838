// What the library takes as a tool, a cut, a force law and a material. Each function asks only for what it uses.
import { z } from "zod";
import { cutFaults, type Fault, reportFaults, shapeFaults, toolFaults } from "../model/conditions.js";
import { edgeElement } from "../model/engagement.js";
import { coefficientsSchema, conventionsSchema, type ForceLaw } from "../model/force-law.js";
import { engagedRadius, profilePieces } from "../model/profile.js";
import { type Cut, cutSchema, type Tool, toolFieldsSchema } from "../model/tool-and-cut.js";
import type { CuttingMaterial } from "../oblique/material.js";
import { slips } from "./checked.js";
import { toolModesSchema } from "../dynamics/tool-tip.js";

export const unbounded = z.custom<number>(
  (value) => typeof value === "number" && !Number.isNaN(value),
  "expected a number",
);
const size = z.number().nonnegative();
const limit = unbounded.refine((value) => value >= 0, "must not be negative");
export const method = z.custom<never>((value) => typeof value === "function", "expected a function");
export const three = <Item extends z.ZodType>(item: Item): z.ZodTuple<[Item, Item, Item], null> =>
  z.tuple([item, item, item]);

const SHAPE_SLIPS = {
  diameter: "d dia",
  cornerRadius: "corner noseRadius",
  leadAngle: "lead taper taperAngle",
  tipAngle: "",
  cornerCentreRadial: "cornerCenterRadial",
  cornerCentreAxial: "cornerCenterAxial",
};
const TOOL_SLIPS = {
  ...SHAPE_SLIPS,
  flutes: "teeth z numberOfTeeth numberOfFlutes",
  helix: "helixAngle helixDeg helixDegrees",
  pitch: "pitches pitchAngle pitchAngles",
  runout: "eccentricity offsets",
};
const runout = z
  .object({ ...toolFieldsSchema.shape.runout.unwrap().shape, eccentricity: z.number().optional() })
  .register(slips, { eccentricity: "offset", angle: "phase", offsets: "radii" });
const toolFields = toolFieldsSchema.extend({
  flutes: z.int().min(1).max(1000),
  fluteLength: limit.optional(),
  edgeRadius: size.optional(),
  runout: runout.optional(),
});

function toolWith(fields: z.ZodType<Partial<Tool>>, faults: typeof toolFaults, names: object): z.ZodType<Tool> {
  // A tip angle of 0 is every cutter's own.
  const possible = fields.superRefine((given, context) =>
    reportFaults(context, () => faults({ ...given, tipAngle: given.tipAngle || undefined } as Tool)),
  );
  slips.add(possible, { ...names });
  return possible as z.ZodType<Tool>;
}

export const tool = toolWith(toolFields, toolFaults, TOOL_SLIPS);
/** The oblique model reads the rake too. */
export const rakedTool = toolWith(toolFields, toolFaults, { ...TOOL_SLIPS, rake: "rakeAngle normalRake" });
/** Geometry alone needs no flutes. */
export const outline = toolWith(toolFields.partial({ flutes: true }), shapeFaults, SHAPE_SLIPS);

const DEPTH_SLIPS = { depth: "ap axialDepth depthOfCut", tipOverhang: "overhang" };
export const CUT_SLIPS = {
  ...DEPTH_SLIPS,
  width: "ae woc radialDepth radialDepthOfCut radialWidth widthOfCut cutWidth immersion radialImmersion",
};
const cutFields = cutSchema.extend({
  rpm: size.optional(),
  feed: size,
  depth: size,
  width: limit.optional(),
  frame: z.literal("surface").optional(),
  bending: z.object({ modes: toolModesSchema }).optional(),
});
export const depthOfCut = cutFields.pick({ depth: true, tipOverhang: true }).register(slips, DEPTH_SLIPS);
export const engagement = cutFields.omit({ rpm: true, feed: true }).register(slips, CUT_SLIPS);
/** With no feed a revolution has no force, but a mean is not defined. */
export const cut = cutFields.register(slips, CUT_SLIPS);
export const fedCut = cutFields.extend({ feed: cutSchema.shape.feed }).register(slips, CUT_SLIPS);
export const timedCut = cutFields.extend({ rpm: size }).register(slips, CUT_SLIPS);
export const wholeCut = fedCut.extend({ rpm: size }).register(slips, CUT_SLIPS);

export const conventions = conventionsSchema
  .extend({})
  .register(slips, { edgeLength: "edge", axialSign: "sign" })
  .optional();
/** A calibration without z gives null for the axial ones, and still predicts x and y. */
export const coefficients = coefficientsSchema.extend({ Kac: z.number().nullable(), Kae: z.number().nullable() });
export const law = z
  .object({ cutting: method, edge: z.tuple([z.number(), z.number(), z.number().nullable()]), conventions })
  .register(slips, { conventions: "" }) as z.ZodType as z.ZodType<ForceLaw>;
export const material: z.ZodType<CuttingMaterial> = z.object({
  name: z.string(),
  edgeCoefficients: coefficientsSchema.pick({ Kte: true, Kre: true, Kae: true }),
  shearZone: method,
  outsideData: method,
});
export const revolutionOptions = z
  .object({ angles: z.int().positive(), phase: z.number(), smoothEdges: z.boolean() })
  .partial()
  .register(slips, { angles: "steps points samples", phase: "", smoothEdges: "smooth" })
  .optional();

/** A cut wider than the cutter is a slot, and one that misses it has no force, so neither is a fault here. */
export function engagementFaults(
  input: { tool: Tool; cut: z.output<typeof engagement> & Partial<Cut> },
  name = "cut",
): Fault[] {
  const { width = Infinity, direction, offset, ...slot } = input.cut;
  if (slot.stepover !== undefined)
    return cutFaults(input.tool, { rpm: 0, feed: 0, ...input.cut }).map(([field, why]) => [`${name}.${field}`, why]);
  const faults = cutFaults(input.tool, { rpm: 0, feed: 0, ...slot });
  if (width > 0 && width < 2 * 0.999 * engagedRadius(input.tool, slot) && !direction && offset === undefined) {
    faults.push(["direction", 'is missing; a cut narrower than the cutter is "up" or "down", or has an offset']);
  }
  if (offset !== undefined && width === Infinity) faults.push(["width", "is missing; an offset needs it"]);
  return faults.map(([field, message]) => [`${name}.${field}`, message]);
}

/** Tries the law on one element of this cut. That also shows whether it needs the speed. */
export function lawFaults(
  { tool, cut, law }: { tool: Tool; cut: z.output<typeof cutFields>; law: ForceLaw },
  name = "cut",
): Fault[] {
  const bottom = cut.tipOverhang ?? 0;
  const point = profilePieces(tool, bottom, bottom + cut.depth)
    .at(-1)
    ?.at(0.5);
  if (!point || cut.feed === 0) return [];
  const answersAt = (rpm: number): boolean => {
    const cutting = law.cutting(edgeElement(tool, rpm, point));
    const given = typeof cutting === "function" ? cutting((cut.feed * Math.sin(point.kappa)) / 2) : cutting;
    return given?.length === 3 && [given[0], given[1], given[2] === null ? 0 : given[2]].every(Number.isFinite);
  };
  const fault: Fault = ["law.cutting", "must give three numbers: tangential, radial and axial"];
  if (cut.rpm !== undefined) return answersAt(cut.rpm) ? [] : [fault];
  try {
    if (answersAt(NaN)) return [];
  } catch {
    // The law refuses a speed that is not a number. Any other complaint of its own comes again below.
  }
  return [answersAt(1000) ? [`${name}.rpm`, "is missing; this law depends on the cutting speed"] : fault];
}

export function forceFaults(input: Parameters<typeof lawFaults>[0], name?: string): Fault[] {
  return [...engagementFaults(input, name), ...lawFaults(input, name)];
}
