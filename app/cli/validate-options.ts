// Apart from the work itself, so that the library's published types reach nothing that is native.
import { z } from "zod";
import { axesSchema } from "../../calibration/model/axes.js";
import { curveReadingSchema, curveSettingsSchema } from "../contract/validation.js";

const word = z.string().min(1);
const words = z.array(word);
const { axes, scale, rpm, teeth, response } = curveSettingsSchema.shape;
const { columns, table, rate } = curveReadingSchema.shape;

/** The flags of `millforce validate`. */
export const validateOptionsSchema = z
  .strictObject({
    ...{ fit: z.boolean(), set: words, material: words, coefficients: words, curve: words },
    ...{
      curveName: word,
      curveAxes: axes,
      curveScale: scale,
      curveRpm: rpm,
      curveTeeth: teeth,
      curveResponse: response,
    },
    ...{ curveColumns: columns, curveTable: table, curveRate: rate },
    ...{ axes: axesSchema, mode: words.min(1), response: words.min(1), responseOf: word },
    ...{ check: z.array(z.int().positive()), exclude: z.array(z.int().positive()) },
    ...{ report: word, project: word },
  })
  .partial()
  .refine(
    ({ mode, response, responseOf }) => [mode, response, responseOf].filter(Boolean).length < 2,
    "give only one of mode, response and responseOf",
  );
export type ValidateOptions = z.infer<typeof validateOptionsSchema>;
