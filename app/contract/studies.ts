import { z } from "zod";
import type { Tool } from "../../calibration/conditions.js";
import type { Calibration } from "../../calibration/fit/result.js";
import { COEFFICIENT_NAMES, type Coefficients, type ForceLaw, linearLaw } from "../../calibration/model/force-law.js";
import { call } from "./call.js";
import type { Run } from "./project.js";
import { type ProjectStudy, projectStudySchema } from "./study-file.js";

/** Where a run's forces came from. */
export interface RunSource {
  kind: "stored" | "file" | "means";
  simulated: boolean;
  /** The file's name, or the port that it was recorded from. */
  origin?: string;
  /** Samples per second. */
  rate?: number;
  /** ISO 8601, for a stored run. */
  createdAt?: string;
  rig?: Run["rig"];
}

/** A calibration, with what it was made from. */
export interface StudyResult extends Calibration {
  /** The study with all that its stored runs supplied written out, so that it stands by itself. */
  study: ProjectStudy & { tool: Tool };
  /** In the study's order. */
  sources: RunSource[];
  /** Whether any run that is fitted or checked was simulated. */
  simulated: boolean;
}

/** A saved calibration: the body of a project's document of the kind "coefficients", with its name and date. */
export interface CoefficientSet extends Omit<StudyResult, "runs" | "lines"> {
  name: string;
  savedAt: string;
  material: string;
  /** Of millforce, when the set was computed. */
  version: string;
}

/** A set's linear law. A coefficient that is not known counts as zero, so tell the user which are null. */
export function lawOfSet(set: Pick<Calibration, "coefficients" | "conventions">): ForceLaw {
  const known = COEFFICIENT_NAMES.map((name) => [name, set.coefficients[name] ?? 0]);
  return linearLaw(Object.fromEntries(known) as Coefficients, set.conventions);
}

export const studyCalls = {
  /** `{ study: { runs: [{ id }, …] } }` is enough for stored runs that know their conditions. */
  "study.calibrate": call<StudyResult>()(z.strictObject({ study: projectStudySchema })),
  "sets.list": call<CoefficientSet[]>()(z.undefined()),
};
