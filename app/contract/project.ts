import { z } from "zod";
import { conditionsSchema, toolSchema } from "../../calibration/model/conditions.js";
import { axesSchema } from "../../calibration/model/axes.js";
import { wiringSchema } from "../../calibration/rig/wiring.js";
import type { Envelope } from "../../native-bridge/store/pyramid.js";
import type { Run } from "../../native-bridge/store/run.js";
import { call, type Download } from "./call.js";
import { figureStyleSchema } from "./figure.js";

export type { SavedDocument } from "../../native-bridge/store/project-reader.js";
export type { Channel, CorrectedScale, Mark } from "../../native-bridge/store/run.js";
export type { Envelope, Run };

export const runIdSchema = z.int().positive();
const runIds = z.strictObject({ ids: z.array(runIdSchema) });

const runChangeSchema = z.strictObject({
  id: runIdSchema,
  name: z.string().trim().min(1).max(200).optional(),
  conditions: conditionsSchema.optional(),
  notes: z.string().max(20_000).optional(),
  tags: z.array(z.string().trim().min(1).max(60)).max(50).optional(),
  axes: axesSchema.nullable().optional(),
});
export type RunChange = z.infer<typeof runChangeSchema>;

const scale = z.number().refine((value) => value !== 0, "must not be 0");
const { crosstalk } = wiringSchema.shape;
const scaleChangeSchema = z.strictObject({
  id: runIdSchema,
  scales: z.array(z.strictObject({ input: z.int().min(0), was: scale, is: scale })).max(64),
  crosstalk: z.strictObject({ was: crosstalk, is: crosstalk }).optional(),
});
export type ScaleChange = z.infer<typeof scaleChangeSchema>;

const toolName = z.string().trim().min(1).max(200);
const savedToolSchema = z.strictObject({ name: toolName, tool: toolSchema });
export type SavedTool = z.infer<typeof savedToolSchema>;

/** The runs of the open project, and the tools that it keeps for them. */
export const runCalls = {
  "runs.list": call<Run[]>()(z.undefined()),
  "runs.listDeleted": call<Run[]>()(z.undefined()),
  "runs.update": call<Run[]>()(z.strictObject({ changes: z.array(runChangeSchema) })),
  /** Replaces each run's correction of its scales. An empty list takes it back. Parts split from it follow. */
  "runs.correctScales": call<Run[]>()(z.strictObject({ changes: z.array(scaleChangeSchema) })),
  /** Those of these runs whose readings an older run holds too. */
  "runs.repeated": call<number[]>()(runIds),
  "runs.delete": call()(runIds),
  "runs.restore": call()(runIds),
  "runs.eraseDeleted": call()(z.undefined()),
  /** `from` and `to` are sample numbers, `width` is in pixels. */
  "runs.view": call<Envelope>()(
    z.strictObject({ id: runIdSchema, from: z.number(), to: z.number(), width: z.int().min(1).max(8000) }),
  ),
  "tools.list": call<SavedTool[]>()(z.undefined()),
  "tools.save": call()(savedToolSchema),
  "tools.delete": call()(z.strictObject({ name: toolName })),
};

export const preferencesSchema = z.strictObject({
  theme: z.enum(["system", "light", "dark"]),
  lengthUnit: z.enum(["mm", "in"]),
  forceUnit: z.enum(["N", "lbf"]).optional().describe("Default: N"),
  figure: figureStyleSchema.optional().describe("As the last figure was saved"),
});
export type Preferences = z.infer<typeof preferencesSchema>;

/** What the rig is doing. A recording is never cut short without a question. */
export type Activity = "idle" | "connected" | "recording";

export interface Session {
  version: string;
  project: { path: string; name: string; readOnly: boolean };
  recentProjects: string[];
  preferences: Preferences;
  activity: Activity;
  /** Whether `session.chooseProject` and `session.printToPdf` work, as they do in the desktop window. */
  nativeDialogs: boolean;
}

/** Which project is open, and how the user likes things shown. */
export const sessionCalls = {
  "session.get": call<Session>()(z.undefined()),
  "session.setPreferences": call()(preferencesSchema.partial()),
  "session.openProject": call()(z.strictObject({ path: z.string().trim().min(1), create: z.boolean() })),
  "session.chooseProject": call()(z.strictObject({ create: z.boolean() })),
  /** Takes back a report that was offered, and offers it as PDF. */
  "session.printToPdf": call<Download>()(z.strictObject({ url: z.string(), name: z.string() })),
};

export const SCREEN_NAMES = ["Record", "Runs", "Calibrate", "Validate", "Predict", "Dynamics", "Part"] as const;
export type ScreenName = (typeof SCREEN_NAMES)[number];

export interface ProjectEvents {
  /** Runs or documents have changed, here or in another program. */
  "project.changed": null;
  "session.changed": Session;
  /** The desktop menu asks for a screen. */
  "session.show": ScreenName;
  /** The desktop window has written a file for the user, or failed to. A browser says that itself. */
  "session.saved": { path: string; whole: boolean };
}
