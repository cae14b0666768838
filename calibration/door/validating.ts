// What the library takes as a model to validate, and as a law to fit.
import { z } from "zod";
import { axesSchema } from "../model/axes.js";
import { LAW_KEYS } from "../model/laws/index.js";
import { CURVE_UNITS } from "../validation/curve.js";
import { slips } from "./checked.js";
import { law, material } from "./cutting.js";
import { calibration, index, positive, samples } from "./measuring.js";

const callback = z.custom((value) => typeof value === "function", "expected a function");
const indices = z.array(index).optional();

const curve = z
  .object({
    ...{ angle: samples.optional(), time: samples.optional() },
    ...{ x: samples.optional(), y: samples.optional(), z: samples.optional() },
    unit: z.enum([...CURVE_UNITS, "unknown"]).optional(),
    rpm: positive.optional(),
    teeth: z.enum(["one", "all"]).optional(),
    runs: indices,
    axes: axesSchema.optional(),
    response: z.boolean().optional(),
  })
  .refine(({ angle, time }) => angle ?? time, "needs an angle in degrees, or a time in seconds")
  .register(slips, { "angle or time": "angles theta t", x: "fx", y: "fy", z: "fz", runs: "run", axes: "axis" });

const KINDS = ["law", "material", "curves", "fit", "set"] as const;

export const models = z
  .array(
    z
      .object({
        name: z.string(),
        fittedOn: indices,
        law: z.union([callback, law], "expected a force law, or a function of the run that gives one").optional(),
        material: material.optional(),
        curves: z.array(curve).min(1).optional(),
        fit: z.object({ runs: z.array(z.object({})) }).optional(),
        set: calibration.optional(),
        lawKey: z.enum(LAW_KEYS).optional(),
      })
      .refine((model) => KINDS.filter((kind) => kind in model).length === 1, `needs one of ${KINDS.join(", ")}`)
      .register(slips, { curves: "curve", fittedOn: "" }),
  )
  .optional();

export const options = z.object({ onProgress: callback.optional() }).optional();

export const ownLaw = z.object({
  name: z.string().optional(),
  start: z
    .record(z.string(), z.number())
    .refine((start) => Object.keys(start).length > 0, "needs at least one parameter"),
  law: callback,
});
