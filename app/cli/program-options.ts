// Apart from the work itself, so that the library's published types reach nothing that is native.
import { z } from "zod";
import { perLaw } from "../../calibration/model/laws/index.js";

const name = z.string().min(1);
export const programOptionsSchema = z
  .strictObject({
    project: name,
    set: name,
    material: name,
    tool: name,
    run: z.int().min(1),
    output: name,
    report: name,
  })
  .extend(perLaw(() => z.boolean()))
  .partial();
/** `run` counts from 1. */
export type ProgramOptions = z.infer<typeof programOptionsSchema>;
