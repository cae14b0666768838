import { z } from "zod";
import { type ResponseTable, responseTableSchema } from "../../calibration/dynamics/dynamometer/response-table.js";
import { spindleSchema } from "../../calibration/dynamics/lobes/best-speeds.js";
import { LOBE_METHODS } from "../../calibration/dynamics/lobes/boundary.js";
import type { HitSummary } from "../../calibration/dynamics/taps/accepted-hits.js";
import type { DynamometerTaps } from "../../calibration/dynamics/taps/dynamometer-taps.js";
import { tapOptionsSchema, type TapTest } from "../../calibration/dynamics/taps/tap-test.js";
import { type ToolMode, toolModesSchema, type ToolTip, toolTipSchema } from "../../calibration/dynamics/tool-tip.js";
import { toolSchema } from "../../calibration/model/conditions.js";
import { factorsSchema } from "../../calibration/model/factors.js";
import { coefficientsSchema, conventionsSchema } from "../../calibration/model/force-law.js";
import { LAW_KEYS } from "../../calibration/model/laws/index.js";
import { cutSchema, isSameTool, type Tool } from "../../calibration/model/tool-and-cut.js";
import { type CutStability, speedsSchema, type StabilityChart } from "../../calibration/prediction/stability.js";
import type { Warning } from "../../calibration/warnings.js";
import type { Phrase } from "../../calibration/phrase.js";
import { call, type Download } from "./call.js";
import { runIdSchema } from "./project.js";

const name = z.string().trim().min(1).max(200);
const positive = z.number().positive();

/** What the user says of a tap test's files, where they do not say it themselves. */
export const tapReadingSchema = z
  .strictObject({
    of: z.enum(["tool", "dynamometer"]).describe("What was tapped. Default: told by the channels"),
    columns: z.string().max(500).describe("In order, such as t,hammer,acceleration[g]"),
    rate: positive,
    unit: z.string().max(40).describe("Of the sensor, or of a finished response"),
    hammerScale: positive.describe("N for one volt"),
    responseScale: positive.describe("The sensor's unit for one volt"),
    axis: z.enum(["x", "y"]).describe("Chooses among a file's sensors or responses"),
  })
  .partial();
export type TapReading = z.infer<typeof tapReadingSchema>;

export const tapFileOptionsSchema = tapReadingSchema.extend(tapOptionsSchema.shape);
export type TapFileOptions = z.infer<typeof tapFileOptionsSchema>;

const tapsSchema = z.strictObject({
  files: z.array(z.string().min(1)).max(200).default([]),
  runs: z.array(runIdSchema).max(200).default([]),
  reading: tapReadingSchema.default({}),
  options: tapOptionsSchema.default({}),
});
export type Taps = z.output<typeof tapsSchema>;

/** One hit, thinned for drawing. Times are ms from its peak. */
export interface HitTrace {
  pulse: { times: number[]; forces: number[] };
  ringing: { times: number[]; channels: { name: string; values: number[] }[]; unit: string };
}

export type TapFileResult = { simulated: boolean } & (
  ({ of: "tool" } & TapTest) | ({ of: "dynamometer" } & DynamometerTaps)
);

/** With a trace for each listed hit. Hits that gave no response can still be shown. */
export type TapResult = { traces: HitTrace[] } & (
  TapFileResult | ({ of: "nothing"; fault: string; wording?: Phrase; simulated: boolean } & HitSummary)
);

/** The modes of one direction, with the measurement that they came from unless they were typed. */
export interface SavedDirection {
  modes: ToolMode[];
  simulated: boolean;
  test?: Pick<TapTest, "hits" | "band" | "misfit" | "response"> & Partial<Pick<TapTest, "delay">>;
  /** The modes came from a test, and were then changed by hand. */
  edited?: boolean;
  /** What the tap test said of the modes. */
  warnings?: Warning[];
}

/** The body of a document of the kind "tool-tip", which has its tool's name. */
export interface SavedTip {
  name: string;
  savedAt: string;
  /** The saved tool of that name, if there is one. The document holds it only once that tool is forgotten. */
  tool?: Tool;
  x?: SavedDirection;
  y?: SavedDirection;
}

export const modesOfTip = ({ x, y }: SavedTip): ToolTip => ({ x: x?.modes, y: y?.modes });

/** Whether the modes were saved under another cutter. The rake changes no mode. */
export const isOfOtherTool = (tip: SavedTip, tool: Tool): boolean =>
  tip.tool !== undefined && !isSameTool({ ...tip.tool, rake: tool.rake }, tool);

/** The body of a document of the kind "rig-response", which has its rig's name. */
export interface SavedResponse {
  name: string;
  savedAt: string;
  response: ResponseTable;
  simulated: boolean;
}

export interface RecordedCut {
  name: string;
  rpm: number;
  depth: number;
  /** Null where the forces do not tell. */
  chatters: boolean | null;
}

export interface Lobes extends StabilityChart {
  /** The project's runs with this tool, material and width of cut. */
  cuts: RecordedCut[];
}

export const namedSourceSchema = z.union([
  z.strictObject({ set: name, lawKey: z.enum(LAW_KEYS).optional(), factors: factorsSchema.optional() }),
  z.strictObject({ material: name }),
  z.strictObject({ coefficients: coefficientsSchema, conventions: conventionsSchema.optional() }),
]);
export type NamedSource = z.infer<typeof namedSourceSchema>;

const limitSchema = z.strictObject({
  rpm: positive,
  depth: positive,
  kind: z.enum(["hopf", "flip"]).nullable(),
  low: positive.optional(),
  high: positive.optional(),
});

const lobesSchema = z.strictObject({
  source: namedSourceSchema,
  tool: toolSchema,
  cut: cutSchema.partial(),
  toolTip: toolTipSchema,
  spindle: spindleSchema.optional(),
  speeds: speedsSchema,
  method: z.enum(LOBE_METHODS),
  band: z.boolean(),
  solved: z.array(limitSchema).min(1).optional().describe("The limits of an earlier answer, to go on from"),
  withCuts: z.boolean().describe("Whether to seek the project's recorded cuts, each of which must be analysed"),
  tip: name.optional().describe("The saved modes that `toolTip` came from"),
});
export type LobesRequest = z.infer<typeof lobesSchema>;

const directions = z.array(z.enum(["x", "y"])).min(1);
const named = z.strictObject({ name });

export const dynamicsCalls = {
  "taps.analyse": call<TapResult>()(tapsSchema),
  "taps.report": call<Download>()(tapsSchema),
  "tips.list": call<SavedTip[]>()(z.undefined()),
  /** Under a tool's name. The direction that is not named stays as it is. */
  "tips.saveTaps": call()(named.extend({ directions, taps: tapsSchema })),
  /** `from` names the saved modes that these are an edit of. Default: those that they replace. */
  "tips.saveModes": call()(named.extend({ from: name.optional(), x: toolModesSchema, y: toolModesSchema })),
  "tips.delete": call()(named),
  "responses.list": call<SavedResponse[]>()(z.undefined()),
  /** Under a rig's name. */
  "responses.save": call()(named.extend({ response: responseTableSchema, simulated: z.boolean() })),
  "responses.delete": call()(named),
  "lobes.chart": call<Lobes>()(lobesSchema),
  "lobes.report": call<Download>()(lobesSchema),
  "lobes.check": call<CutStability>()(
    lobesSchema.pick({ source: true, tool: true, toolTip: true, tip: true }).extend({ cut: cutSchema }),
  ),
};
