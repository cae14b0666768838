import { z } from "zod";
import { axesSchema } from "../../calibration/model/axes.js";
import { LAW_KEYS } from "../../calibration/model/laws/index.js";
import { readOptionsSchema } from "../../calibration/read-options.js";
import { type CompleteStudy, projectStudySchema } from "../../calibration/study.js";
import type { Validation } from "../../calibration/validation/result.js";
import type { Warning } from "../../calibration/warnings.js";
import { call, type Download } from "./call.js";
import type { RunSource } from "./studies.js";

export const FIT_NAME = "This study's fit";

const name = z.string().trim().min(1).max(200);

const scale = z
  .number()
  .refine((value) => value !== 0, "must not be zero")
  .optional();

/** What a curve's file does not say, or says wrongly. */
export const curveReadingSchema = readOptionsSchema.pick({ table: true, rate: true }).extend({
  columns: z.string().optional().describe("The file's fields in order: angle, t, x, y, z, or - to skip one"),
  scale: scale.describe("N per unit of the file"),
});
export type CurveReading = z.infer<typeof curveReadingSchema>;

export const curveSettingsSchema = z
  .strictObject({
    axes: axesSchema,
    scale,
    rpm: z.number().positive(),
    teeth: z.enum(["one", "all"]),
    response: z.boolean(),
  })
  .partial();

/** A curve that the project keeps. Its runs go by their ids, and typed means by their names. */
const keptCurveSchema = curveSettingsSchema.extend({
  id: z.uuid(),
  name,
  runs: z.array(z.union([z.int(), z.string()])).optional(),
});
export type KeptCurve = z.infer<typeof keptCurveSchema>;

const typedSchema = projectStudySchema.pick({
  coefficients: true,
  conventions: true,
  ...(Object.fromEntries(LAW_KEYS.map((key) => [key, true])) as Record<(typeof LAW_KEYS)[number], true>),
});

/** A model of Validate's list. */
export const listedModelSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("set"), name, set: name, law: z.enum(LAW_KEYS).optional() }),
  z.strictObject({ kind: z.literal("material"), name, material: name }),
  typedSchema.extend({ kind: z.literal("typed"), name, fittedHere: z.boolean().optional() }),
  z.strictObject({ kind: z.literal("curves"), name, curves: z.array(keptCurveSchema).min(1).max(200) }),
]);
export type ListedModel = z.infer<typeof listedModelSchema>;

const questionSchema = z.strictObject({
  study: projectStudySchema,
  fit: z.boolean().describe("Whether the study's own fit is one of the models"),
  models: z.array(listedModelSchema).max(20),
});
export type ValidationQuestion = z.infer<typeof questionSchema>;

/** A validation, with what it was made from. */
export interface StudyValidation extends Validation {
  study: CompleteStudy;
  sources: RunSource[];
  simulated: boolean;
  /** The models of the window's list that could not be laid over these runs. */
  refused?: { name: string; warning: Warning }[];
}

export const validationCalls = {
  "validation.compare": call<StudyValidation>()(questionSchema),
  /** With `fit`, the calibration's report with the comparison in it. */
  "validation.report": call<Download>()(questionSchema),
  /** Reads an uploaded file, and keeps its curve in the project under the id that it gives. */
  "curves.add": call<{ id: string }>()(curveReadingSchema.extend({ path: z.string().min(1) })),
  "curves.delete": call()(z.strictObject({ ids: z.array(z.uuid()) })),
};
