import { z } from "zod";
import type { Filter, FoundCut, RunAnalysis, TimeWindow, ZeroPoint } from "../../calibration/signal/index.js";
import type { SignalStatistics } from "../../calibration/signal/running-statistics.js";
import type { ToothPeaks } from "../../calibration/signal/tooth-peaks.js";
import type { Warning } from "../../calibration/warnings.js";
import { call, type Download } from "./call.js";
import { type Envelope, type Run, runIdSchema } from "./project.js";

const hertz = z.number().positive();
const level = z.number().nullable();
const timeWindow = z.tuple([z.number(), z.number()]).refine(([from, to]) => from < to, "must end after it begins");

/**
 * A compensation takes the response that is saved with a rig out of the forces, before any other filter.
 * Its `band`, in Hz, is only for titles.
 */
export type ReviewFilter = Filter | { kind: "compensation"; rig: string; band: number };

const filterSchema: z.ZodType<ReviewFilter, ReviewFilter> = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.enum(["low-pass", "high-pass"]), cutoff: hertz }),
  z.strictObject({ kind: z.literal("band-stop"), low: hertz, high: hertz }),
  z.strictObject({ kind: z.literal("moving-average"), seconds: z.number().positive() }),
  z.strictObject({ kind: z.literal("compensation"), rig: z.string(), band: z.number() }),
]);

/** A stretch of a run as it is looked at: zeroed, then filtered. The stored samples stay as they are. */
const stretchSchema = z.strictObject({
  id: runIdSchema,
  window: timeWindow,
  /** In order of time. */
  zero: z.array(z.strictObject({ time: z.number(), level: z.tuple([level, level, level]) })).max(10_000),
  filters: z.array(filterSchema).max(8),
  /** Names from `reviewChannels`. Every answer has one entry for each, in this order. */
  channels: z.array(z.string()).min(1).max(300),
});
export type Stretch = z.infer<typeof stretchSchema>;

export interface RunSummary {
  cuts: FoundCut[];
  /** The steady cut that a calibration would use. */
  window?: TimeWindow;
  /** Through all the air that was found. */
  zero: ZeroPoint[];
  /** Needs the spindle speed, from the run's conditions or its tachometer. */
  analysis?: Pick<RunAnalysis, "rpm" | "speedSource" | "revolutions" | "mean">;
  warnings: Warning[];
}

export interface CursorStatistics extends SignalStatistics {
  first: number;
  last: number;
}

export interface Spectra {
  /** Hz per entry. */
  resolution: number;
  amplitudes: Float64Array[];
}

export interface Spectrogram {
  /** What the rows span, from 0 Hz. */
  highest: number;
  /** Evenly spread over the window; each holds the largest amplitude per row, all channels together. NaN in a gap. */
  columns: Float32Array[];
}

export interface Revolutions {
  rpm: number;
  count: number;
  /** The part of the window that was averaged: all of it, unless it is very long. */
  window: TimeWindow;
  /** One entry per degree. */
  average: Float64Array[];
  single: Float64Array[];
  /** When the single revolution begins, s. */
  singleTime: number;
}

const splitPartSchema = z.strictObject({
  name: z.string().trim().min(1).max(200),
  window: timeWindow,
  /** mm per tooth. */
  feed: z.number().positive().optional(),
  /** The parent's air that the new run is zeroed on. */
  air: z.array(timeWindow).max(2),
});
export type SplitPart = z.infer<typeof splitPartSchema>;

const reviewInputs = {
  view: stretchSchema.extend({ width: z.int().min(1).max(8000) }),
  spectrogram: stretchSchema.extend({ highest: hertz }),
  /** `single` counts from 0 and is cut to the last revolution. */
  revolutions: stretchSchema.extend({ single: z.int().nonnegative() }),
  split: z.strictObject({ id: runIdSchema, parts: z.array(splitPartSchema).min(1).max(500) }),
};
export type ReviewInput<Name extends keyof typeof reviewInputs> = z.infer<(typeof reviewInputs)[Name]>;

/** Looking into stored runs. Times are seconds from a run's first sample. */
export const reviewCalls = {
  "review.summary": call<RunSummary>()(z.strictObject({ id: runIdSchema })),
  "review.view": call<Envelope>()(reviewInputs.view),
  /** Every sample of the stretch, zeroed and filtered, as a CSV file named `title`. */
  "review.csv": call<Download>()(stretchSchema.extend({ title: z.string().min(1).max(1000) })),
  "review.statistics": call<CursorStatistics[]>()(stretchSchema),
  "review.spectra": call<Spectra>()(stretchSchema),
  "review.spectrogram": call<Spectrogram>()(reviewInputs.spectrogram),
  "review.revolutions": call<Revolutions>()(reviewInputs.revolutions),
  /** Of the size of the channels' force together. Many revolutions are averaged into each point. */
  "review.toothPeaks": call<ToothPeaks>()(stretchSchema),
  "review.split": call<Run[]>()(reviewInputs.split),
};
