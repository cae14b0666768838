import { z } from "zod";
import { responseTableSchema } from "./dynamics/dynamometer/response-table.js";
import { spindleSchema } from "./dynamics/lobes/best-speeds.js";
import { toolTipSchema } from "./dynamics/tool-tip.js";
import { InputError } from "./input-error.js";
import { checkCut, cutFaults, toolSchema } from "./model/conditions.js";
import { cutSchema, type Cut, cutWithin, type ModelledCut, overlaid } from "./model/tool-and-cut.js";
import { axesSchema, frameSchema } from "./model/axes.js";
import { factorsSchema } from "./model/factors.js";
import { leans } from "./model/lean.js";
import { coefficientsSchema, conventionsSchema } from "./model/force-law.js";
import { schemaOfLaw } from "./model/laws/declaration.js";
import { LAW_KEYS, LAWS, type LawCoefficients, type LawKey, perLaw } from "./model/laws/index.js";
import { issueAt, parseInput } from "./parse-input.js";
import { programFaults, programKeysSchema, toolsSchema } from "./program-keys.js";
import { readOptionsSchema } from "./read-options.js";
import { type Words } from "./phrase.js";

const modeSchema = z.strictObject({
  frequency: z.number().positive().describe("Natural frequency, Hz"),
  damping: z.number().positive().max(1).describe("Damping ratio: 0.05 is 5 %"),
  blow: z
    .strictObject({
      impulse: z.number().describe("N·s for each mm² of feed times depth"),
      angle: z.number().describe("Degrees after the flute's tip leaves the cut"),
    })
    .optional()
    .describe("A blow from each tooth that the force law lacks, and that sets the mode ringing; found by a fit"),
});
export type Mode = z.infer<typeof modeSchema>;

export type { FrequencyResponse } from "./dynamics/dynamometer/response-table.js";

/** x, y and z are the dynamometer's own channels here, so a change of `axes` leaves them valid. */
export const ringingSchema = z.discriminatedUnion("source", [
  z.strictObject({ source: z.literal("fitted") }).describe("Fit a mode to the cuts themselves"),
  z.strictObject({
    source: z.literal("modes"),
    modes: z.strictObject({ x: modeSchema, y: modeSchema, z: modeSchema }).partial(),
  }),
  z.strictObject({ source: z.literal("response"), response: responseTableSchema }),
]);
export type Ringing = z.infer<typeof ringingSchema>;

const names = z.array(z.string().min(1).max(60)).max(8);

export const fitSettingsSchema = z.strictObject({
  method: z.enum(["mean", "waveform"]).optional().describe("Default: mean"),
  runout: z.boolean().optional().describe("Identify each flute's radius"),
  ringing: ringingSchema.optional().describe("How the dynamometer's resonance is compensated; default: not at all"),
  bending: z.boolean().optional().describe("Allow for the tool's bending, from toolTip"),
  groupBy: names.optional().describe('Factors, or "speed", whose levels each get their own coefficients'),
  varyWith: names
    .optional()
    .describe('What the coefficients are smooth functions of: "speed", "edge" or a numeric factor'),
});
export type FitSettings = z.infer<typeof fitSettingsSchema>;

const windowSchema = z
  .tuple([z.number().nonnegative(), z.number().positive()])
  .refine(([from, to]) => to > from, "must end after it starts");
const force = z.number().nullable();

const runSchema = z.strictObject({
  name: z.string().max(200).optional(),
  file: z.string().min(1).optional().describe("A recording, relative to the study"),
  ...readOptionsSchema.shape,
  run: z.string().min(1).optional().describe("The name of a run stored in the project"),
  mean: z
    .tuple([force, force, force.optional()])
    .refine((forces) => forces.some((value) => typeof value === "number"), "needs at least one force")
    .optional()
    .describe("Mean forces in N as measured, before `axes`; null for a channel that was not measured"),
  window: windowSchema.optional().describe("The steady cut, in seconds from the first sample; default: found"),
  air: z
    .array(windowSchema)
    .max(2)
    .optional()
    .describe("The air to take the zero from, before and after the cut, in seconds; empty for none; default: found"),
  role: z
    .enum(["fit", "check", "excluded"])
    .optional()
    .describe("A check run is only predicted. An excluded run also raises no warning. Default: fit"),
  ...cutSchema.partial().shape,
  factors: factorsSchema.optional(),
  ...programKeysSchema.shape,
  simulated: z.boolean().optional().describe("The file or the means come from a simulation, and are marked so"),
});
export type StudyRun = z.infer<typeof runSchema>;

const studyFieldsSchema = z.strictObject({
  $schema: z.string().optional(),
  name: z.string().max(200).optional(),
  operator: z.string().max(200).optional().describe("Who made the cuts, for the report"),
  machine: z.string().max(200).optional().describe("The mill, for the report"),
  comments: z.string().max(5000).optional().describe("Free text for the report"),
  tool: toolSchema,
  tools: toolsSchema.optional(),
  cut: cutSchema.partial().optional().describe("What the runs share; a run may override any of it"),
  axes: axesSchema.optional(),
  frame: frameSchema.optional(),
  mounting: z
    .number()
    .optional()
    .describe(
      "Of a rotating dynamometer: degrees by which its y leads the tip of flute 0; default: found from the torque",
    ),
  conventions: conventionsSchema.optional(),
  fit: fitSettingsSchema.optional(),
  material: z.string().min(1).max(200).optional().describe("The workpiece. To predict: Ti6Al4V, 1045 or a saved one"),
  coefficients: coefficientsSchema.optional(),
  ...(perLaw((key): unknown => schemaOfLaw(LAWS[key]).optional()) as {
    [Key in LawKey]: z.ZodOptional<z.ZodType<LawCoefficients<Key>, LawCoefficients<Key>>>;
  }),
  toolTip: toolTipSchema.optional(),
  spindle: spindleSchema.optional(),
  runs: z.array(runSchema).min(1, "needs at least one run"),
});
export type Study = z.infer<typeof studyFieldsSchema>;

/** A study as it is written, each field checked by itself. Stored runs may supply the tool, the cuts and the axes. */
export const studyFileSchema = studyFieldsSchema.extend({
  tool: toolSchema.optional().describe("Needed unless the runs are stored ones that know their tool"),
  runs: studyFieldsSchema.shape.runs.max(1000),
});

/** For stability, a study needs no runs, and of the coefficients only Ktc and Krc. */
export const lobeStudySchema = studyFileSchema.extend({
  tool: toolSchema,
  coefficients: coefficientsSchema.partial({ Kac: true, Kte: true, Kre: true, Kae: true }).optional(),
  runs: studyFileSchema.shape.runs.element.array().max(1000).optional(),
});

/** Within a project, a study may be empty, and holds on to a stored run by its `id`, which outlasts renaming and deleting. */
export const projectStudySchema = studyFileSchema.extend({
  runs: z.array(runSchema.extend({ id: z.int().positive().optional() })).max(1000),
});
/** A study that may leave something to its stored runs, whether it came from a file or from the window. */
export type ProjectStudy = z.infer<typeof projectStudySchema>;
export type ProjectStudyRun = ProjectStudy["runs"][number];
/** The same with all that its stored runs supplied written out, so that it stands by itself. */
export type CompleteStudy = ProjectStudy & Pick<Study, "tool">;

/** What the runs share, with one run's overrides. It may be incomplete. */
export function mergedCut(study: Pick<Study, "cut">, run: StudyRun): Partial<Cut> {
  return cutWithin(overlaid(study.cut, run));
}

/**
 * A study file. A stored `run` may leave its cut incomplete, for the project to fill in; `cutOfRun` has the last word.
 * Runs need no data here, because a study may be for prediction.
 */
export const studySchema = studyFieldsSchema.superRefine((study, context) => {
  if (context.issues.length > 0) return;
  const reported = new Set<string>();
  const report = (path: (string | number)[], message: Words): void => {
    if (!reported.has(path.join())) context.addIssue(issueAt(path, message));
    reported.add(path.join());
  };
  const [law, second] = (["coefficients", ...LAW_KEYS] as const).filter((key) => study[key]);
  if (second) report([second], `give either this or ${law}, not both`);
  if (study.fit?.bending && !study.toolTip?.y?.length)
    report(["fit", "bending"], "needs the tool's modes across the feed; give toolTip.y, or tap the tool");
  if (study.mounting !== undefined && study.frame !== "rotating") report(["mounting"], 'needs the frame "rotating"');
  study.runs.forEach((run, index) => {
    const sources = (["file", "run", "mean"] as const).filter((key) => run[key] !== undefined);
    if (sources.length > 1) report(["runs", index], `has both ${sources[0]} and ${sources[1]}; keep one`);
    for (const key of readOptionsSchema.keyof().options) {
      if (run[key] !== undefined && run.file === undefined) report(["runs", index, key], "applies only to a file");
    }
    for (const [key, message] of programFaults(run)) report(["runs", index, key], message);
    if (run.program !== undefined) return;
    const merged = mergedCut(study, run);
    const cut = cutSchema.safeParse(merged).data;
    if (!cut && run.run === undefined) {
      for (const key of ["rpm", "feed", "depth"] as const) {
        if (merged[key] === undefined) report(["runs", index, key], "is missing; give it here or under cut");
      }
    }
    if (study.fit?.bending && leans(merged))
      report(["fit", "bending"], "holds only for an upright cutter, with no lead or tilt");
    for (const [field, message] of cut ? cutFaults(study.tool, cut) : []) {
      const shared = !(field in run) && field in (study.cut ?? {});
      report(shared ? ["cut", field] : ["runs", index, field], message);
    }
  });
});

/** Checks a study, or throws an InputError that names each faulty field. */
export function parseStudy(value: unknown, what = "The study"): Study {
  return parseInput(studySchema, value, what);
}

/** What a run is called in messages, tables and plots. */
export function nameOfRun(study: Study, index: number): string {
  const { name, run, file } = study.runs[index];
  return name ?? run ?? file?.split(/[\\/]/).at(-1) ?? `Run ${index + 1}`;
}

/** The study's cut with one run's overrides, checked against the tool, and with the study's frame and bending. */
export function cutOfRun(study: Study, index: number): ModelledCut {
  if (study.runs[index].program !== undefined)
    throw new InputError(
      `${nameOfRun(study, index)} is a part, and no straight cut. Use Part, or \`millforce program\`.`,
    );
  const cut = checkCut(study.tool, mergedCut(study, study.runs[index]), `The cut of runs[${index}]`);
  const modes = study.fit?.bending && study.toolTip?.y;
  return {
    ...cut,
    ...(study.frame === "surface" && leans(cut) && { frame: study.frame }),
    ...(modes && { bending: { modes } }),
  };
}
