// The part on the screen. It is kept in the project.
import { computed, signal } from "@preact/signals";
import { z } from "zod";
import { type PartSetUp, planRequestSchema, type PlanRequest, type ProgramOutline } from "../../app/contract/part.js";
import { toolSchema } from "../../calibration/model/conditions.js";
import { programKeysSchema, stockSchema } from "../../calibration/program-keys.js";
import type { ProjectStudy } from "../../calibration/study.js";
import { keptForm } from "../engine/kept-forms.js";
import { runsById } from "../engine/state.js";

const corner = z.array(z.number().nullable()).length(3);

const programSchema = z.object({
  name: z.string(),
  gcode: z.string(),
  /** The T numbers that it feeds with. */
  tools: z.array(z.number()),
  reach: z.object({ from: corner, to: corner }).optional(),
  compensates: z.boolean().optional(),
  /** What it was written from. */
  plan: planRequestSchema.optional(),
});

/** Apart from the set-up, so that its text is not saved again with each digit that is typed. */
export const program = keptForm("program", programSchema.nullable(), null);

const setUpSchema = z.object({
  stock: z.object({ from: corner, to: corner }),
  tools: z.record(z.string(), toolSchema),
  /** The T number that the form shows, and that is calibrated. */
  tool: z.number().optional(),
  compensation: programKeysSchema.shape.compensation,
  /** A stored run's id, and its axes where they are not the run's own. */
  recording: z.int().optional(),
  axes: z.string().optional(),
  /** Whether a recording gives the coefficients too. */
  fitted: z.boolean(),
});

/** No size is filled in for the user: it would pass for theirs. */
const BLANK = { stock: { from: [null, null, null], to: [null, null, null] }, tools: {}, fitted: true };
export const setUp = keptForm("part", setUpSchema, BLANK);

/** A corrected file of the same name keeps its set-up. Another program starts with none. */
export function openProgram(outline: ProgramOutline): void {
  if (outline.name !== program.value?.name) setUp.value = BLANK;
  program.value = outline;
}

export function openSetUp({ name, gcode, tool, stock }: PartSetUp, plan?: PlanRequest): void {
  const number = Number(/^T(\d+)/m.exec(gcode)?.[1] ?? 0);
  setUp.value = { ...BLANK, stock, tools: { [number]: tool } };
  program.value = { name, gcode, tools: [number], plan };
}

export const shownTool = computed(() => {
  const numbers = program.value?.tools ?? [];
  return numbers.find((number) => number === setUp.value.tool) ?? numbers[0];
});

export const recording = computed(() => runsById.value.get(setUp.value.recording ?? NaN));

/** The part as a study of one run, or what it still lacks. */
export const partStudy = computed((): ProjectStudy | string => {
  if (!program.value) return "Open a program.";
  const { name, gcode, tools: numbers } = program.value;
  const { tools: entered, compensation, axes } = setUp.value;
  const stock = stockSchema.safeParse(setUp.value.stock).data;
  if (!stock) return "Give the block that the program starts from, by its two ends along each axis.";
  const lacking = numbers.find((number) => !entered[number]);
  if (lacking !== undefined)
    return lacking ? `Give the cutter T${lacking}. A drill may be given as a flat cutter.` : "Give the cutter.";
  return {
    name: name.replace(/\.\w+$/, ""),
    tool: entered[shownTool.value],
    tools: Object.fromEntries(numbers.map((number) => [number, entered[number]])),
    ...(recording.value && axes && { axes }),
    runs: [{ program: name, gcode, stock, compensation, id: recording.value?.id }],
  };
});

/** What is pointed at, in any of the three views. `step` is an index into the path, where the line has any. */
export const pointed = signal<{ line: number; step?: number; by: "plot" | "text" } | undefined>(undefined);
