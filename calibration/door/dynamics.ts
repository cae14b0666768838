// What the library takes as a tap test and as a plan for a stable cut, and the forms in which it offers the work.
import { z } from "zod";
import { compensateForces as compensate } from "../dynamics/dynamometer/compensation.js";
import type { ResponseTable } from "../dynamics/dynamometer/response-table.js";
import { spindleSchema } from "../dynamics/lobes/best-speeds.js";
import { LOBE_METHODS } from "../dynamics/lobes/boundary.js";
import { MOTIONS } from "../dynamics/taps/hits.js";
import { tapOptionsSchema } from "../dynamics/taps/tap-test.js";
import { toolTipSchema, type ToolTip } from "../dynamics/tool-tip.js";
import type { Calibration } from "../fit/result.js";
import { InputError } from "../input-error.js";
import { perAxis, type PerAxis } from "../model/axes.js";
import type { ForceLaw } from "../model/force-law.js";
import { type Cut, cutSchema, type Tool } from "../model/tool-and-cut.js";
import type { ForceSource } from "../prediction/planned-cut.js";
import {
  type ChartOptions,
  type CutStability,
  type StabilityChart,
  stabilityChart,
  stabilityOfCut,
  type StabilityPlan,
} from "../prediction/stability.js";
import type { ForceSignal } from "../signal/force-signal.js";
import { slips } from "./checked.js";
import { CUT_SLIPS, law, tool } from "./cutting.js";
import { calibration, positive, range, samples } from "./measuring.js";
import { quantity, say } from "../phrase.js";

const series = z.instanceof(Float64Array, { error: "expected a Float64Array, with NaN for a lost sample" });
const record = z
  .object({ name: z.string(), rate: positive, hammer: series, responses: z.array(series).min(1).max(3) })
  .refine(
    ({ hammer, responses }) => responses.every(({ length }) => length === hammer.length),
    "must have channels of one length",
  );
export const records = z.array(record).min(1);

const response = z
  .object({
    name: z.string(),
    motion: z.enum(MOTIONS),
    frequencies: samples,
    real: samples,
    imaginary: samples,
    coherence: samples.optional(),
  })
  .refine(
    ({ frequencies, real, imaginary }) => real.length === frequencies.length && imaginary.length === real.length,
    "must have parts of one length",
  );
export const toolTaps = z
  .object({
    records: records.optional(),
    motion: z.enum(MOTIONS).optional(),
    responses: z.array(response).min(1).optional(),
  })
  .refine(
    ({ records, motion, responses }) => (records ? motion && !responses : responses),
    "needs records and their motion, or else responses",
  );
export const tapOptions = tapOptionsSchema
  .extend({})
  .register(slips, { band: "range", sensorMass: "mass", leaveOut: "exclude" })
  .optional();
export const dynamometerOptions = tapOptionsSchema
  .pick({ leaveOut: true })
  .extend({
    axes: z
      .array(z.literal([0, 1, 2]))
      .min(1)
      .optional(),
  })
  .optional();

export const plan = z
  .object({
    tool,
    cut: cutSchema.partial().register(slips, CUT_SLIPS).optional(),
    toolTip: toolTipSchema,
    spindle: spindleSchema.optional(),
  })
  .register(slips, { spindle: "", cut: "" });
export const speeds = z.array(z.number().min(1)).min(1);
export const chartOptions = z
  .object({
    method: z.enum(LOBE_METHODS),
    band: z.boolean(),
    onProgress: z.custom((value) => typeof value === "function"),
  })
  .partial()
  .optional();

/** A force law; or a calibration, whose intervals then give a band. */
export type Forces = ForceLaw | Calibration;
export const forces = z.unknown().superRefine((given, context) => {
  const schema = typeof given === "object" && given && "model" in given ? calibration.extend({ range }) : law;
  for (const issue of schema.safeParse(given, { reportInput: true }).error?.issues ?? [])
    context.addIssue({ ...issue });
});

const sourceOf = (given: Forces): ForceSource =>
  "model" in given ? { set: { name: "The calibration", simulated: false, ...given } } : { law: given };

/** The depth at which each speed starts to chatter, and the speeds that remove the most. */
export function stabilityLobes(
  plan: StabilityPlan,
  forces: Forces,
  speeds: readonly number[],
  options?: ChartOptions,
): StabilityChart {
  return stabilityChart(
    sourceOf(forces),
    plan,
    speeds,
    ({ shape, diameter }) => say`${shape}, ${quantity(diameter, "mm", 4, String(diameter))}`,
    options,
  );
}

/** Whether one cut chatters. */
export function cutStability(tool: Tool, cut: Cut, forces: Forces, toolTip: ToolTip): CutStability {
  return stabilityOfCut(sourceOf(forces), tool, cut, toolTip);
}

type Recorded = Pick<ForceSignal, "rate"> &
  Partial<Pick<ForceSignal, "forces"> & Record<"x" | "y" | "z", ArrayLike<number> | null>>;

/** A recording's forces with the dynamometer's response taken out. They hold from 0 Hz up to `band`. */
export function compensateForces(
  signal: Recorded,
  response: ResponseTable,
): { rate: number; forces: PerAxis<Float64Array | null>; band: number } {
  const given = signal.forces ?? [signal.x, signal.y, signal.z];
  const measured = perAxis((axis) => (given[axis]?.length ? Float64Array.from(given[axis]) : null));
  if (!(signal.rate > 0) || new Set(measured.flatMap((values) => values?.length ?? [])).size !== 1) {
    throw new InputError("The signal needs a rate above 0, and forces of one length.");
  }
  return { rate: signal.rate, ...compensate(measured, signal.rate, response) };
}
