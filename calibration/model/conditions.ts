import { z } from "zod";
import { frameSchema } from "./axes.js";
import { grooveOf, reachOf, sliceCutter } from "./engagement.js";
import { leanOf, leans } from "./lean.js";
import { factorsSchema } from "./factors.js";
import { profileCloses } from "./profile.js";
import { issueAt, parseInput } from "../parse-input.js";
import { type Cut, cutSchema, type ModelledCut, type Tool, toolFieldsSchema } from "./tool-and-cut.js";
import { quantity, say, unitAlone, type Words } from "../phrase.js";

/** A field that contradicts the others, and why. */
export type Fault = [field: string, message: Words];

/** Fields are compared only once each is valid by itself. */
export function reportFaults(context: z.RefinementCtx, find: () => Fault[]): void {
  if (context.issues.length > 0) return;
  for (const [field, message] of find()) context.addIssue(issueAt(field.split("."), message));
}

export function shapeFaults(tool: Tool): Fault[] {
  const { shape, diameter, cornerRadius, leadAngle = 90, tipAngle = 0 } = tool;
  if (shape !== "general") {
    const stray = (["tipAngle", "cornerCentreRadial", "cornerCentreAxial"] as const).find(
      (key) => tool[key] !== undefined,
    );
    if (stray) return [[stray, 'belongs to the shape "general"; choose that shape or remove it']];
    if (shape !== "tapered" && leadAngle !== 90) return [["leadAngle", 'needs the shape "tapered" or "general"']];
  }
  if (shape === "flat" && cornerRadius) return [["cornerRadius", 'a flat cutter has none; choose "bull-nose"']];
  if (shape === "ball" && cornerRadius && cornerRadius !== diameter / 2) {
    return [["cornerRadius", 'is half the diameter on a ball; remove it or choose "bull-nose"']];
  }
  if (shape === "bull-nose" && cornerRadius === undefined)
    return [["cornerRadius", "is missing; a bull-nose needs it"]];
  if (shape === "bull-nose" && (cornerRadius ?? 0) > diameter / 2)
    return [["cornerRadius", "exceeds half the diameter"]];
  if (shape === "tapered" && tool.leadAngle === undefined)
    return [["leadAngle", "is missing; a tapered cutter needs it"]];
  if (tipAngle >= leadAngle) return [["tipAngle", "must be less than the lead angle"]];
  if ((tool.cornerCentreRadial === undefined) !== (tool.cornerCentreAxial === undefined)) {
    const missing = tool.cornerCentreRadial === undefined ? "cornerCentreRadial" : "cornerCentreAxial";
    return [[missing, "is missing; give both offsets of the corner's centre, or neither"]];
  }
  return profileCloses(tool) ? [] : [["cornerRadius", "this arc does not join the end of the cutter to its side"]];
}

function fluteFaults({ flutes, pitch, runout }: Tool): Fault[] {
  const faults: Fault[] = [];
  const sum = pitch?.reduce((total, angle) => total + angle, 0) ?? 360;
  if (pitch && pitch.length !== flutes) faults.push(["pitch", `needs one angle for each of the ${flutes} flutes`]);
  else if (Math.abs(sum - 360) > 0.1) faults.push(["pitch", `adds up to ${Number(sum.toFixed(2))}°, not 360°`]);
  if (runout?.offsets && runout.offsets.length !== flutes) {
    faults.push(["runout.offsets", `needs one value for each of the ${flutes} flutes`]);
  }
  return faults;
}

/** What makes a cutter impossible. */
export function toolFaults(tool: Tool): Fault[] {
  return [...shapeFaults(tool), ...fluteFaults(tool)];
}

/** A cutter that can exist. */
export const toolSchema = toolFieldsSchema.superRefine((tool, context) =>
  reportFaults(context, () => toolFaults(tool)),
);

/** How far up the cutter the material reaches, mm. */
function highestInCut(tool: Tool, cut: Cut): number {
  if (!leans(cut)) return cut.depth + (cut.tipOverhang ?? 0);
  return Math.max(0, ...sliceCutter(tool, cut).map(({ height }) => height));
}

function stepoverFaults(tool: Tool, cut: Cut, stepover: number): Fault[] {
  if (cut.width !== undefined) return [["stepover", "stands in place of the width; give one of the two"]];
  if (cut.offset !== undefined) return [["offset", "goes with a width; a stepover needs a direction"]];
  if (cut.direction) return [];
  const [right, left] = grooveOf(tool, cut);
  const isSlot = stepover >= 0.999 * (left - right);
  return isSlot ? [] : [["direction", 'is missing; a pass beside the last one is "up" or "down"']];
}

/** What makes a cut impossible for this tool. */
export function cutFaults(tool: Tool, cut: Cut): Fault[] {
  if (leans(cut) && leanOf(cut) > (tool.leadAngle ?? 90) - 1) {
    const message = `leans the axis by ${Math.round(leanOf(cut))}°, so the cutter's side would lie on the surface`;
    return [[Math.abs(cut.lead ?? 0) > Math.abs(cut.tilt ?? 0) ? "lead" : "tilt", message]];
  }
  const faults: Fault[] = [];
  // A leaning cutter's reach is slow to find, and only a width is measured from it.
  const [right, left] = reachOf(tool, cut.width === undefined ? { ...cut, lead: 0, tilt: 0 } : cut);
  const across = left - right;
  const acrossText = say`the cutter's ${quantity(across, "mm", 5)} diameter`;
  if (cut.feed >= across)
    faults.push(["feed", say`exceeds ${acrossText}; give the feed in ${unitAlone("mm")} per tooth, not per minute`]);
  if (tool.fluteLength !== undefined && highestInCut(tool, cut) > tool.fluteLength) {
    faults.push([
      "depth",
      say`reaches past the flute length of ${quantity(tool.fluteLength, "mm", 4, String(tool.fluteLength))}`,
    ]);
  }
  if (cut.stepover !== undefined) return [...faults, ...stepoverFaults(tool, cut, cut.stepover)];
  if (cut.offset !== undefined) {
    if (cut.width === undefined) faults.push(["width", "is missing; an offset needs the width of the material"]);
    else if (sliceCutter(tool, cut).length === 0) faults.push(["offset", "puts the material beside the cutter"]);
    return faults;
  }
  if (cut.width === undefined) return faults;
  if (cut.width > across * 1.001) faults.push(["width", say`exceeds ${acrossText}; leave it out for a slot`]);
  else if (cut.width < across * 0.999 && !cut.direction) {
    faults.push(["direction", 'is missing; a cut narrower than the cutter is "up" or "down", or has an offset']);
  } else if (sliceCutter(tool, cut).length === 0) {
    const why = "it is measured from the full diameter. For the distance between passes, give a stepover";
    faults.push(["width", `is too small for the cutter to touch at this depth; ${why}`]);
  }
  return faults;
}

/** A complete cut that this tool can make, or an InputError that starts with `what` and names the field. */
export function checkCut(tool: Tool, { frame, bending, ...cut }: Partial<ModelledCut>, what = "The cut"): ModelledCut {
  const possible = cutSchema.superRefine((value, context) => reportFaults(context, () => cutFaults(tool, value)));
  return { ...parseInput(possible, cut, what), ...(frame && { frame }), ...(bending && { bending }) };
}

/** What is known about how a stored run was cut. Any part may be filled in later. */
export const conditionsSchema = z.strictObject({
  tool: toolSchema.optional(),
  cut: cutSchema.partial().optional(),
  material: z.string().max(200).optional(),
  factors: factorsSchema.optional(),
  frame: frameSchema.optional(),
  entered: z
    .strictObject({
      tableFeed: z.number().positive().optional().describe("mm/min; the cut's feed per tooth follows from it"),
      width: z.number().positive().optional().describe("mm; the cut is a slot while this is the cutter's diameter"),
    })
    .optional()
    .describe("What was entered in another form than the cut holds it"),
});
export type Conditions = z.infer<typeof conditionsSchema>;
