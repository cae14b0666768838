// Apart from the work itself, so that the library's published types reach nothing that is native.
import { z } from "zod";
import { axesSchema, frameSchema } from "../../calibration/model/axes.js";
import { conventionsSchema } from "../../calibration/model/force-law.js";
import { fitSettingsSchema } from "../../calibration/study.js";

const word = z.string().min(1);
const runNumbers = z.array(z.int().positive());

/** The flags of `millforce calibrate`. Most override the study. */
export const calibrateOptionsSchema = z
  .strictObject({
    ...fitSettingsSchema.shape,
    ...conventionsSchema.shape,
    ringing: z.enum(["fitted", "none"]),
    mode: z.array(word).min(1),
    response: z.array(word).min(1),
    responseOf: word,
    axes: axesSchema,
    frame: frameSchema,
    mounting: z.number(),
    material: word,
    check: runNumbers,
    exclude: runNumbers,
    oblique: word,
    report: word,
    figure: word.regex(/\.svg$/i, "is an SVG file, so end its name in .svg"),
    chart: z.array(word).min(2, "needs a y and an x, as in Ktc,speed").max(3),
    save: word,
    replace: z.boolean(),
    project: word,
  })
  .partial()
  .refine(
    ({ ringing, mode, response, responseOf }) => [ringing, mode, response, responseOf].filter(Boolean).length < 2,
    "give only one of ringing, mode and response (or responseOf)",
  );
export type CalibrateOptions = z.infer<typeof calibrateOptionsSchema>;
