import { z } from "zod";
import { conditionsSchema } from "../../calibration/model/conditions.js";
import { axesSchema } from "../../calibration/model/axes.js";
import type { Warning } from "../../calibration/warnings.js";
import { call } from "./call.js";
import type { FileReport } from "./file-report.js";
import type { Run } from "./project.js";
import { readOptionsSchema } from "./read-options.js";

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

/** Puts f300 before f1200. */
export function compareNames(one: string, other: string): number {
  return one.localeCompare(other, "en", { numeric: true });
}

/** Whether a file met in a folder is worth trying. One that the user names is always tried. */
export function mayMatterToImport(fileName: string): boolean {
  return /^(?!\.|~\$|readme|licen[cs]e).*\.(csv|tsv|txt|dat|asc|prn|lvm|tdms|mat|xlsx?|dwd|json)$/i.test(fileName);
}

export const importCalls = {
  /** The recordings among these files and folders, with what a study file among them says. */
  "import.gather": call<Batch>()(z.strictObject({ paths: z.array(z.string().min(1)) })),
  "import.preview": call<FileReport>()(sourceSchema.pick({ path: true, options: true })),
  /** All of the file's recordings, or none. */
  "import.file": call<Run[]>()(sourceSchema),
  /** Removes the engine's copies of files that were uploaded. */
  "import.discard": call()(z.strictObject({ batch: z.uuid() })),
};
