import { z } from "zod";
import { toolFieldsSchema } from "../model/tool-and-cut.js";
import { parseInput } from "../parse-input.js";

const trochoidSchema = z.strictObject({
  ...toolFieldsSchema.pick({ diameter: true, flutes: true }).shape,
  feed: z.number().positive().describe("mm per tooth"),
  from: z.number().default(0).describe("First immersion angle, degrees"),
  to: z.number().default(360).describe("Last immersion angle, degrees"),
});
export type TrochoidInput = z.input<typeof trochoidSchema>;

const STEPS = 360;

/** The path of each tooth's tip over the workpiece, in mm. x is the feed direction. */
export function toothPaths(given: TrochoidInput): { x: number; y: number }[][] {
  const { diameter, flutes, feed, from, to } = parseInput(trochoidSchema, given, "The tooth path");
  return Array.from({ length: flutes }, (_, tooth) =>
    Array.from({ length: STEPS + 1 }, (_, step) => {
      const turns = (from + ((to - from) * step) / STEPS) / 360;
      const angle = 2 * Math.PI * turns;
      return {
        x: feed * (flutes * turns + tooth) + (diameter / 2) * Math.sin(angle),
        y: (diameter / 2) * Math.cos(angle),
      };
    }),
  );
}
