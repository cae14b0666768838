import { z } from "zod";
import { conditionsSchema } from "../../calibration/model/conditions.js";
import { axesSchema } from "../../calibration/model/axes.js";
import type { Warning } from "../../calibration/warnings.js";
import { call } from "./call.js";
import type { FileReport, RawLine } from "./file-report.js";
import type { Run } from "./project.js";
import { readOptionsSchema } from "../../calibration/read-options.js";

export const sourceSchema = z.strictObject({
  path: z.string().min(1),
  options: readOptionsSchema,
  /** Default: the file's name without its extension. */
  name: z.string().trim().min(1).max(200).optional(),
  conditions: conditionsSchema.optional(),
  axes: axesSchema.optional(),
  simulated: z.boolean().optional(),
});
/** A file to import, and what is known about it from elsewhere. */
export type ImportSource = z.infer<typeof sourceSchema>;

export interface Batch {
  sources: ImportSource[];
  warnings: Warning[];
}

export const importCalls = {
  /** Those of the formats that can be read, in lower case and without the dot. */
  "import.extensions": call<string[]>()(z.undefined()),
  /** The recordings among these files and folders, with what a study file among them says. */
  "import.gather": call<Batch>()(z.strictObject({ paths: z.array(z.string().min(1)) })),
  "import.preview": call<FileReport>()(sourceSchema.pick({ path: true, options: true })),
  /** The first lines of a text or of a workbook's sheet, even one that cannot be read; none of any other file. */
  "import.lines": call<RawLine[]>()(
    z.strictObject({ path: sourceSchema.shape.path, count: z.int().min(1).max(5000), sheet: z.string().optional() }),
  ),
  /** All of the file's recordings, or none. */
  "import.file": call<Run[]>()(sourceSchema),
  /** Removes the engine's copies of files that were uploaded. */
  "import.discard": call()(z.strictObject({ batch: z.uuid() })),
};
