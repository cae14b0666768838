// What a study says of a run that is a part, cut by a program.
import { z } from "zod";
import { type Fault, toolSchema } from "./model/conditions.js";

const corner = z.tuple([z.number(), z.number(), z.number()]);

export const stockSchema = z
  .strictObject({ from: corner, to: corner })
  .refine(({ from, to }) => from.every((value, axis) => value !== to[axis]), "needs corners that differ in x, y and z")
  .describe("The block, by two opposite corners in the program's coordinates, mm");
export type Stock = z.infer<typeof stockSchema>;

export const programKeysSchema = z.strictObject({
  program: z.string().min(1).optional().describe("A G-code file, relative to the study. It gives the run's conditions"),
  gcode: z.string().optional().describe("The text of that program, where the study holds it itself"),
  stock: stockSchema.optional(),
  compensation: z
    .enum(["radius", "wear"])
    .optional()
    .describe("What G41 and G42 keep aside: the tool's radius (the default), or nothing if the program allows for it"),
});

export const toolsSchema = z
  .record(z.string().regex(/^T?\d{1,8}$/, "must be a T number, such as 3"), toolSchema)
  .describe("For a program: the tool of each T number");
export type Tools = z.infer<typeof toolsSchema>;

/** The keys of a run that contradict its having a program, or none. */
export function programFaults(run: Record<string, unknown>): Fault[] {
  const given = (keys: string[], why: string): Fault[] =>
    keys.flatMap((key): Fault[] => (run[key] === undefined ? [] : [[key, why]]));
  if (run.program === undefined)
    return given(["gcode", "stock", "compensation"], "applies only to a run with a program");
  const strays = given(
    ["mean", "window", "air"],
    "does not apply to a run with a program, whose whole recording is used",
  );
  return run.stock ? strays : [["stock", "is missing; a program needs the block that it cuts"], ...strays];
}
