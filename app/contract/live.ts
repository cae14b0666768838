import { z } from "zod";
import type { Conditions } from "../../calibration/model/conditions.js";
import { axesSchema, type PerAxis } from "../../calibration/model/axes.js";
import type { Warning } from "../../calibration/warnings.js";
import type { LinkHealth, LinkState } from "../../native-bridge/devices/link.js";
import type { TextProbe } from "../../native-bridge/devices/text/probe.js";
import { TAP_SIGNALS } from "../../calibration/rig/signals.js";
import type { Port } from "../../native-bridge/devices/list-ports.js";
import { call, type Download } from "./call.js";
import { RIG_TEST_TIME, type RigTestReport } from "./rig-test.js";
import { type Run, runIdSchema } from "./project.js";
import {
  type DeviceSettings,
  deviceSettingsSchema,
  type Rig,
  rigSchema,
  TAP_TARGETS,
  textSettingsSchema,
} from "../rig/rig.js";
import { type TestPlan, testPlanSchema } from "../rig/test-plan.js";

export type { Port, TextProbe };

export const triggerSchema = z.strictObject({
  /** The resultant force, counted from the reading in air. */
  level: z.number().positive().meta({ title: "Level", unit: "N", hint: "Above the noise, below the lightest cut" }),
  shortest: z.number().min(0).max(5).meta({ title: "Shortest cut", unit: "s", hint: "Anything briefer is a knock" }),
  /** Counted from when the force first passes the level, and last does. */
  before: z.number().min(0).max(10).meta({ title: "Time before", unit: "s", hint: "Air kept ahead of the cut" }),
  after: z.number().min(0).max(60).meta({ title: "Time after", unit: "s", hint: "Air that ends the run" }),
});
export type TriggerSettings = z.infer<typeof triggerSchema>;
export const DEFAULT_TRIGGER: TriggerSettings = { level: 20, before: 1, after: 1, shortest: 0.1 };

/** A hit is a knock, and has rung out within half a second. */
export const TAP_TRIGGER: Omit<TriggerSettings, "level"> = { before: 0.05, after: 0.5, shortest: 0 };
export const TAP_TAG = "tap";
/** A run that holds a hit of the hammer, and no cut. Users may have given a cut that tag. */
export const isTap = ({ tags, channels }: Pick<Run, "tags" | "channels">): boolean =>
  tags.includes(TAP_TAG) && channels.some(({ name }) => name === TAP_SIGNALS.hammer.name);

/** `settling`: armed, but the force must first be steady, so that the reading in air is known. */
export type TriggerPhase = "settling" | "waiting" | "cutting";

/** What the next recording will be stored as. */
export interface NextRun {
  name: string;
  conditions: Conditions;
  tags: string[];
  /** Its place in the test plan. */
  step?: number;
  /** The run that it is to take the place of. */
  replaces?: number;
  /** It is meant for the plan, but nobody knows for which step. */
  unplaced?: boolean;
}

const nextChoiceSchema = z.union([
  z.strictObject({ step: z.int().min(0) }),
  z.strictObject({ repeat: runIdSchema }),
  z.strictObject({ name: z.string().trim().min(1).max(190) }),
]);
export type NextChoice = z.infer<typeof nextChoiceSchema>;

/** All that a window needs to pick up where things stand. */
export interface LiveState {
  /** The rig that is connected, or was last. */
  rigName?: string;
  connection?: {
    rig: Rig;
    link: LinkState;
    reason?: string;
    zero: "none" | "taking" | "taken";
    amplifier?: "reset" | "operate";
    /** What has overloaded since the latch was cleared. */
    overloads: string[];
    warnings: Warning[];
  };
  plan?: TestPlan;
  next: NextRun;
  /** The latest run, if it held no cut and so left its step of the plan open. */
  airRun?: { id: number; name: string; step?: number };
  /** A gap may have hidden a cut. Until the next run is chosen, cuts are kept outside the plan, and listed in `runs`. */
  lostPlace?: { seconds: number; /** The run that the gap ended. */ during?: string; runs: number[] };
  /** The latest repeat, and the run that went to the deleted runs for it. */
  repeat?: { id: number; replaced: number; name: string };
  trigger: TriggerSettings;
  /** Absent while the trigger is off. */
  triggerPhase?: TriggerPhase;
  /** The trigger waits for hits of the hammer. */
  tapping?: boolean;
  /** The name of the run being recorded. */
  recording?: string;
  /** The simulated rig is cutting. */
  simulating: boolean;
  /** Why the last recording failed. */
  fault?: string;
}

export interface LiveMeters extends Pick<LinkHealth, "lost" | "rejected" | "measuredRate" | "bytesPerSample"> {
  /** For each channel but a tachometer: the recent mean, and the largest magnitude since the last zero or run began. */
  channels: { name: string; unit: string; mean: number; peak: number }[];
  /** The length of the run being recorded. */
  seconds?: number;
}

/** The latest forces, oldest column first. Times are seconds from the latest sample, so none is positive. */
export interface LivePicture {
  start: number;
  /** Seconds to a column. */
  step: number;
  /** N. NaN where every sample of a column was lost. */
  axes: PerAxis<{ min: Float32Array; max: Float32Array } | null>;
  recorded: [from: number, to: number][];
  /** Hz, if the forces of this picture are filtered. */
  lowPass?: number;
}

export interface LiveSpectrum {
  /** Hz, and the largest amplitude in N near each. */
  frequencies: Float32Array;
  axes: PerAxis<Float32Array | null>;
}

/** The seconds that the live plot can show. */
export const LIVE_SPANS = [0.1, 1, 5, 20, 60] as const;
/** Pictures stop unless `live.watch` is called again within this many seconds. */
export const WATCH_SECONDS = 5;

const viewSchema = z.strictObject({
  span: z.literal(LIVE_SPANS),
  width: z.int().min(1).max(8000).describe("Pixels"),
  spectrumTo: z.number().positive().optional().describe("Hz; absent for no spectrum"),
  lowPass: z.number().min(1).optional().describe("Hz, for the pictures alone; ignored from half the sample rate up"),
});
export type LiveView = z.infer<typeof viewSchema>;

const nothing = z.undefined();
const named = z.strictObject({ name: z.string() });

export const liveCalls = {
  "ports.list": call<Port[]>()(nothing),
  "ports.probe": call<TextProbe>()(z.strictObject({ port: z.string().trim().min(1), settings: textSettingsSchema })),
  /** The settings that a device has now, of one that can tell them. */
  "ports.readSettings": call<Partial<DeviceSettings>>()(
    z.strictObject({ port: z.string().trim().min(1), settings: deviceSettingsSchema }),
  ),
  "rigs.list": call<Rig[]>()(nothing),
  "rigs.save": call()(rigSchema),
  /** Also of a rig that is connected, whose next run then has them. Null for none. */
  "rigs.setAxes": call()(named.extend({ axes: axesSchema.nullable() })),
  "rigs.delete": call()(named),
  "plans.list": call<TestPlan[]>()(nothing),
  /** Also makes it the plan in use. */
  "plans.save": call()(testPlanSchema),
  "plans.choose": call()(named.partial()),
  "plans.delete": call()(named),
  /** Sends `live.state` afresh. As an event, it cannot overtake a later one. */
  "live.announce": call()(nothing),
  "live.watch": call()(viewSchema),
  /** Goes on with the step or the repeat that was next before the place was lost. */
  "live.keepPlace": call()(nothing),
  "live.connect": call()(named),
  "live.disconnect": call()(nothing),
  "live.zero": call()(nothing),
  "live.setAmplifier": call()(z.enum(["reset", "operate"])),
  "live.clearOverload": call()(nothing),
  "live.start": call()(nothing),
  /** Answers once the run is on the disk. */
  "live.stop": call()(nothing),
  "live.setTrigger": call()(triggerSchema),
  "live.arm": call()(z.boolean()),
  /** Arms the trigger for hits over a level in N, each of which becomes a run. Null ends that, once all are on the disk. */
  "live.armForTaps": call()(triggerSchema.shape.level.nullable()),
  "live.simulateTaps": call()(z.enum(TAP_TARGETS)),
  /** Null returns to the plan's first open step. Any choice ends `lostPlace`. */
  "live.chooseNext": call()(nextChoiceSchema.nullable()),
  /** The mean forces under a known load in N, before zero and crosstalk. The simulated rig hangs the load itself. */
  "live.weigh": call<PerAxis<number | null>>()(z.strictObject({ axis: z.int().min(0).max(2), load: z.number() })),
  /** Listens to a rig in air. It disconnects whatever is connected, and leaves it so. */
  "live.testRig": call<RigTestReport>()(
    named.extend({ seconds: z.number().min(RIG_TEST_TIME.least).max(RIG_TEST_TIME.most) }),
  ),
  /** The dialogue and the raw bytes of the last such test. */
  "live.saveRigTest": call<Download>()(nothing),
  /** Has the simulated rig make the next cut, or record the rest of the plan, or stop. */
  "live.simulate": call()(z.enum(["cut", "plan", "stop"])),
};

export interface LiveEvents {
  "live.state": LiveState;
  "live.meters": LiveMeters;
  "live.picture": LivePicture;
  "live.spectrum": LiveSpectrum;
}
