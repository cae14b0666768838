import { z } from "zod";
import type { Warning } from "../../calibration/warnings.js";
import { call, type Download } from "./call.js";
import { runIdSchema } from "./project.js";

/** Each is also its file's extension. A zip holds the CSV and, beside it, its conditions. */
export const RUN_FORMATS = ["csv", "zip", "mat", "parquet"] as const;
export type RunFormat = (typeof RUN_FORMATS)[number];

export interface Exported {
  download: Download;
  warnings: Warning[];
}

export const exportCalls = {
  /** `from` and `to` are seconds from the run's start. */
  "export.run": call<Exported>()(
    z.strictObject({
      id: runIdSchema,
      format: z.enum(RUN_FORMATS),
      from: z.number().optional(),
      to: z.number().optional(),
    }),
  ),
  /** A zip of a folder of Parquet. */
  "export.project": call<Exported>()(z.undefined()),
  "export.backup": call<Exported>()(z.undefined()),
};
