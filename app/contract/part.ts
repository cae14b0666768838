import { z } from "zod";
import type { Calibration } from "../../calibration/fit/result.js";
import type { ComparedStretch, PartAnalysis } from "../../calibration/fit/stretches.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import type { PathForces, PartPrediction } from "../../calibration/part/predict-part.js";
import type { Stock } from "../../calibration/program-keys.js";
import { projectStudySchema } from "../../calibration/study.js";
import { call, type Download } from "./call.js";
import { namedSourceSchema } from "./dynamics.js";

/** The steps of the feed moves, and those of rapid moves that meet the stock. A vector has three entries for each. */
export interface PathColumns extends PathForces {
  line: Int32Array;
  /** mm: along the feed moves alone, and the tip's place in the program's coordinates. */
  distance: Float64Array;
  at: Float32Array;
  /** 1 where a step does not go on from the one before. */
  jumps: Uint8Array;
  /** With a recording: its time in seconds, its mean force, and the model's at the feed that was really made. */
  time?: Float64Array;
  measured?: Float32Array;
  expected?: Float32Array;
}

export interface RecordedPart extends Omit<PartAnalysis, "stretches" | "warnings"> {
  name: string;
  /** The RMS of the stretches' errors over that of their mean forces, in percent. */
  error: number | null;
  stretches: (ComparedStretch & { predictedPeak: number[] })[];
}

export interface PartResult extends Omit<PartPrediction, "forces"> {
  /** The program's. */
  name: string;
  simulated: boolean;
  stock: Stock;
  tools: { number: number; tool: Tool }[];
  /** Where the forces come from, in words. */
  source: string;
  /** Of the feed moves, in mm and s; and the time with rapid moves and dwells too. */
  length: number;
  seconds: number;
  totalSeconds: number;
  path: PathColumns;
  recording?: RecordedPart;
  /** Where the forces come from the recording itself. */
  fit?: Pick<Calibration, "coefficients" | "intervals" | "verdict">;
}

/** A step of the feed moves. A force is null where the step plunges or drills. */
export interface PrintedStep {
  line: number;
  distance: number;
  at: number[];
  mean: (number | null)[];
  peak: (number | null)[];
  torque: number | null;
  power: number | null;
  marks?: string[];
  time?: number | null;
  measured?: (number | null)[];
  expected?: (number | null)[];
}
export type PrintedPart = Omit<PartResult, "path"> & { path: PrintedStep[] };

/** What can be told of a program before its tools and its stock are known. */
export interface ProgramOutline {
  name: string;
  gcode: string;
  /** The T numbers that make feed moves, and a box about those moves. */
  tools: number[];
  reach: Stock;
  compensates: boolean;
}

/** A call carries the program's text. The command line takes larger ones. */
export const LARGEST_PROGRAM_IN_WINDOW = 3 << 20;

/** The study's first run is the part. Without a `source`, the forces come from its recording. */
const partRequestSchema = z.strictObject({ study: projectStudySchema, source: namedSourceSchema.optional() });
export type PartRequest = z.infer<typeof partRequestSchema>;

export const partCalls = {
  /** Reads an uploaded program. */
  "part.read": call<ProgramOutline>()(z.strictObject({ path: z.string().min(1) })),
  /** Its progress has the path so far as its `preview`. A very long path is thinned, and keeps its largest forces. */
  "part.cut": call<PartResult>()(partRequestSchema),
  "part.report": call<Download>()(partRequestSchema),
  /** Every step, as CSV. */
  "part.table": call<Download>()(partRequestSchema),
};
