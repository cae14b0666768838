// What the library takes as a signal, a study, an analysis and a calibration.
import { z } from "zod";
import { toolTipSchema } from "../dynamics/tool-tip.js";
import { axesSchema, frameSchema } from "../model/axes.js";
import type { Fault } from "../model/conditions.js";
import { perLaw } from "../model/laws/index.js";
import { cutSchema } from "../model/tool-and-cut.js";
import { fitSettingsSchema, ringingSchema, studySchema } from "../study.js";
import { slips } from "./checked.js";
import { conventions, CUT_SLIPS, method, three, tool, unbounded } from "./cutting.js";

const isSeries = (value: unknown): boolean =>
  ArrayBuffer.isView(value)
    ? "length" in value && typeof (value as Float64Array)[0] !== "bigint"
    : Array.isArray(value) && value.every((sample) => typeof sample === "number");
export const samples = z.custom<Float64Array>(isSeries, "expected an array of numbers, with NaN for a lost sample");
export const positive = z.number().positive();
const numbers = z.array(z.number());
const window = z.tuple([unbounded, unbounded]);
const air = z.array(window).max(2);
const warnings = z.array(z.object({ code: z.string(), message: z.string() }));

export const signal = z
  .object({
    rate: z.number(),
    forces: z.array(samples.nullish()).max(3).optional(),
    x: samples.optional(),
    y: samples.optional(),
    z: samples.optional(),
    tach: samples.optional(),
    torque: samples.optional(),
    moment: samples.optional(),
    overloads: z.array(window).optional(),
    warnings: warnings.optional(),
  })
  .superRefine(({ forces, x, y, z, tach, torque, moment }, context) => {
    const report = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
    const first = (forces ?? [x, y, z]).find((axis) => axis?.length);
    if (!forces && !(x ?? y ?? z)) report("forces", "is missing; give it, or x, y and z");
    for (const [key, other] of Object.entries({ tach, torque, moment }))
      if (first && other?.length && other.length !== first.length) report(key, "differs in length from the forces");
  })
  .register(slips, {
    "x or forces": "fx",
    "y or forces": "fy",
    "z or forces": "fz",
    tach: "tacho tachometer",
    overloads: "",
  });

export const analysisOptions = z
  .object({
    rpm: z.number(),
    flutes: z.number(),
    window: window.optional(),
    air: air.optional(),
    unequalPitch: z.boolean().optional(),
    rotating: z.boolean().optional(),
  })
  .register(slips, { flutes: "teeth", window: "", unequalPitch: "variablePitch" });

export const filter = z.discriminatedUnion("kind", [
  z.object({ kind: z.enum(["low-pass", "high-pass"]), cutoff: z.number() }),
  z.object({ kind: z.literal("band-stop"), low: z.number(), high: z.number() }),
  z.object({ kind: z.literal("moving-average"), seconds: z.number().nonnegative() }),
]);

export const mapping = three(z.object({ channel: z.literal([0, 1, 2]), sign: z.literal([1, -1]) })).refine(
  (axes) => new Set(axes.map((axis) => axis?.channel)).size === 3,
  "must name each channel once",
);
export const channels = three(
  z.custom(
    (force) => force === null || Number.isFinite(force) || isSeries(force),
    "expected a force, a series or null",
  ),
);

const { name, mean, role } = studySchema.shape.runs.element.shape;
const run = z.object({
  ...cutSchema.partial().shape,
  name,
  mean,
  role,
  window: window.optional(),
  air: air.optional(),
});
const RUN_SLIPS = { ...CUT_SLIPS, feed: "fz feedPerTooth", rpm: "spindleSpeed", direction: "" };

/** The parts of a study that a fit reads. */
export const study = z
  .object({
    tool,
    cut: cutSchema.partial().register(slips, RUN_SLIPS).optional(),
    axes: axesSchema.optional(),
    frame: frameSchema.optional(),
    mounting: z.number().optional(),
    toolTip: toolTipSchema.optional(),
    conventions,
    fit: fitSettingsSchema.extend({}).register(slips, { method: "", runout: "", ringing: "" }).optional(),
    material: z.string().optional(),
    runs: z.array(run.register(slips, { ...RUN_SLIPS, window: "", role: "roles" })).min(1, "needs at least one run"),
  })
  .register(slips, { axes: "axis", conventions: "", fit: "method" });

/** With the law that it may give in numbers. */
export const typedStudy = study
  .extend({
    coefficients: studySchema.shape.coefficients,
    ...perLaw((key) => studySchema.shape[key]),
  })
  .register(slips, slips.get(study) ?? {});

export const index = z.int().nonnegative();
export function indexFaults(input: { study: { runs: unknown[] }; index: number }): Fault[] {
  const { length } = input.study.runs;
  return input.index < length ? [] : [["index", `counts from 0, and the study has ${length} runs`]];
}

const means = three(z.number().nullable());
const average = z.object({ mean: means, cycle: three(samples.nullable()) });
const compared = average.extend({ rate: positive, rpm: positive });

/** Typed means or an analysis. A union would not say which field of the analysis is wrong. */
function meansOr(analysis: z.ZodType): z.ZodType {
  return z.unknown().superRefine((data, context) => {
    const { error } = (Array.isArray(data) ? means : analysis).safeParse(data, { reportInput: true });
    for (const issue of error?.issues ?? []) context.addIssue({ ...issue });
  });
}
export const runData = meansOr(compared);
export const analyses = z
  .array(meansOr(compared.extend({ groups: z.array(average), window, warnings: warnings.optional() })).nullish())
  .optional();

export const calibrationOptions = z.object({ unchecked: z.boolean(), onProgress: method }).partial().optional();

export const comparisonOptions = z
  .object({
    axes: axesSchema.optional(),
    ringing: ringingSchema.refine(({ source }) => source !== "fitted", "must be modes or a response").optional(),
  })
  .register(slips, { axes: "axis", ringing: "" })
  .optional();

/** JSON turns an infinite number into null. */
const stored = unbounded.nullable();
const solution = numbers.min(6);
export const solved = z.object({ model: z.object({ solution }), conventions });
export const calibration = solved.extend({
  model: z.object({
    solution,
    blindSpots: z.object({ scales: z.array(stored), directions: z.array(numbers) }),
    covariance: z.object({ matrix: z.array(numbers.min(6)).min(6), freedom: stored }).nullable(),
    scatter: three(z.object({ variance: z.number(), freedom: stored }).nullable()),
    misfit: means,
  }),
});

const span = window.refine(([least, most]) => least <= most, "must give the least first");
export const range = z.object({ feed: span, chipThickness: span, depth: span, immersion: span, cuttingSpeed: span });
