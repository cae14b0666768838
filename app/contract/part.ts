import { z } from "zod";
import type { Calibration } from "../../calibration/fit/result.js";
import type { ComparedStretch, PartAnalysis } from "../../calibration/fit/stretches.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import type { PathForces, PartPrediction } from "../../calibration/part/predict-part.js";
import type { Stock } from "../../calibration/program-keys.js";
import { projectStudySchema } from "../../calibration/study.js";
import type { Warning } from "../../calibration/warnings.js";
import type { Run } from "../../native-bridge/store/run.js";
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

/** A program with all that is needed to cut it. */
export interface PartSetUp extends Pick<ProgramOutline, "name" | "gcode"> {
  tool: Tool;
  stock: Stock;
}

const size = z.number().positive().max(5000);
/** The block that a test plan is cut from, in mm. The cuts run along its length, which is X. */
export const planBlockSchema = z.strictObject({
  length: size,
  width: size,
  height: size.describe("How far it stands above its clamps"),
  clearance: size.min(2).describe("The air that the cutter crosses at each end"),
  first: z.int().min(1).optional().describe("The cut to begin with, counted from 1"),
});
export type PlanBlock = z.infer<typeof planBlockSchema>;

export const planRequestSchema = z.strictObject({ plan: z.string().min(1), block: planBlockSchema });
export type PlanRequest = z.infer<typeof planRequestSchema>;

export interface PlanProgram extends PartSetUp {
  /** Those that the block has room for: each one's index in the plan, and its line in the program. */
  cuts: { step: number; line: number }[];
  /** How many the plan has. */
  planned: number;
}

export interface PlanRuns {
  runs: Run[];
  warnings: Warning[];
}

export const partCalls = {
  "part.example": call<PartSetUp>()(z.undefined()),
  /** Stores a recording of the part from the simulated rig. An `override` of 1 is 100 %. */
  "part.simulate": call<Run>()(z.strictObject({ study: projectStudySchema, override: z.number().min(0.1).max(2) })),
  "part.planProgram": call<PlanProgram>()(planRequestSchema),
  /** Makes the plan's runs from one recording of its program, `gcode`. */
  "part.planRuns": call<PlanRuns>()(planRequestSchema.extend({ id: z.int().positive(), gcode: z.string() })),
  /** Reads an uploaded program. */
  "part.read": call<ProgramOutline>()(z.strictObject({ path: z.string().min(1) })),
  /** Its progress has the path so far as its `preview`. A very long path is thinned, and keeps its largest forces. */
  "part.cut": call<PartResult>()(partRequestSchema),
  "part.report": call<Download>()(partRequestSchema),
  /** Every step, as CSV. */
  "part.table": call<Download>()(partRequestSchema),
};
