// Reads back what an exported CSV has beside it, since the forces alone do not tell how far they can be trusted.
import { existsSync, readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { z } from "zod";
import { axesSchema } from "../../../calibration/model/axes.js";
import { conditionsSchema } from "../../../calibration/model/conditions.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { wasNotedAsZeroed } from "../../../native-bridge/store/project-reader.js";
import type { Provenance, Run } from "../../../native-bridge/store/run.js";
import { decodeText } from "../text/encoding.js";
import { CONDITIONS_SUFFIX } from "./write.js";

const LARGEST_BYTES = 8 << 20;

const quantity = z.object({
  value: z.number(),
  unit: z.string(),
  digits: z.int().min(1).max(21),
  text: z.string().optional(),
  only: z.enum(["number", "unit"]).optional(),
});
const phrase = z.array(z.union([z.string(), quantity]));

const describedSchema = z.object({
  createdAt: z.string(),
  origin: z.string(),
  source: z.string(),
  rate: z.number().positive(),
  window: z.tuple([z.number(), z.number()]),
  samples: z.int(),
  conditions: conditionsSchema,
  axes: axesSchema.optional(),
  notes: z.string(),
  rig: z.looseObject({ name: z.string() }).optional(),
  correction: z.string().optional(),
  scales: z.array(z.number()).optional(),
  zeroed: z.boolean().optional(),
  marks: z.array(
    z.object({
      kind: z.enum(["gap", "overload"]),
      from: z.number(),
      to: z.number(),
      message: z.string().optional(),
      unknownLength: z.literal(true).optional(),
    }),
  ),
  warnings: z.array(
    z.object({
      code: z.string(),
      message: z.string(),
      cure: z.string().optional(),
      wording: z.object({ message: phrase.optional(), cure: phrase.optional() }).optional(),
    }),
  ),
});

export interface ExportedRun extends Pick<
  Run,
  "conditions" | "axes" | "notes" | "zeroed" | "rate" | "samples" | "marks" | "warnings"
> {
  provenance: Provenance;
}

function runOf(text: string): ExportedRun {
  const { origin, createdAt, rig, correction, scales, source, window, ...run } = parseInput(
    describedSchema,
    JSON.parse(text),
    "It",
  );
  const sampleAt = (time: number): number =>
    Math.min(run.samples, Math.max(0, Math.round((time - window[0]) * run.rate)));
  return {
    ...run,
    zeroed: run.zeroed ?? (source === "split" ? wasNotedAsZeroed(run.notes) : undefined),
    marks: run.marks.map((mark) => ({ ...mark, from: sampleAt(mark.from), to: sampleAt(mark.to) })),
    warnings: run.warnings as Warning[],
    provenance: { origin, createdAt, rig, correction, scales },
  };
}

/** The run that the file at `path` was exported from, if it was. A description that cannot be read adds a warning. */
export function readExportedRun(path: string, warnings: Warning[] = []): ExportedRun | undefined {
  const beside = path + CONDITIONS_SUFFIX;
  try {
    if (!existsSync(beside) || statSync(beside).size > LARGEST_BYTES) return undefined;
    const text = decodeText(readFileSync(beside));
    // A shorter note, as beside the examples, only marks a file as simulated.
    return text.includes('"exportedBy"') && text.includes('"samples"') ? runOf(text) : undefined;
  } catch (error) {
    warnings.push(warning("left-out", `${basename(beside)} was not used. ${(error as Error).message}`));
    return undefined;
  }
}

type Found = Pick<Run, "rate" | "samples" | "marks" | "warnings">;

/**
 * What holds for an exported file: the exact rate and the faults of its run, in place of what its reader made of
 * them. If the file has been cut or given another rate since, both have their say.
 */
export function asExported(read: Found, exported: ExportedRun | undefined): Found {
  if (!exported) return read;
  const isSame = read.samples === exported.samples && Math.abs(read.rate / exported.rate - 1) < 1e-6;
  return isSame ? exported : { ...read, warnings: [...exported.warnings, ...read.warnings] };
}
