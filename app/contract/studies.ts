import { z } from "zod";
import type { ResponseTable } from "../../calibration/dynamics/dynamometer/response-table.js";
import type { Calibration, Difference, Interval, RunComparison } from "../../calibration/fit/result.js";
import type { CoefficientName } from "../../calibration/model/force-law.js";
import { type CompleteStudy, type ProjectStudy, projectStudySchema } from "../../calibration/study.js";
import type { Warning } from "../../calibration/warnings.js";
import { call, type Download } from "./call.js";
import type { Run } from "../../native-bridge/store/run.js";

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
  /** How its scales were corrected after it was stored. */
  correction?: string;
  /** Of its rig's force inputs, after that correction. */
  scales?: number[];
  /** Those of the run's factors that were added up, and not entered. */
  derived?: string[];
}

/** A calibration, with what it was made from. */
export interface StudyResult extends Calibration {
  study: CompleteStudy;
  /** In the study's order. */
  sources: RunSource[];
  /** Whether any run that is fitted or checked was simulated. */
  simulated: boolean;
  /** Where asked for: the oblique model, which needs no calibration, laid over the same runs. */
  oblique?: { material: string; runs: RunComparison[]; warnings: Warning[] };
}

/** A saved calibration: the body of a project's document of the kind "coefficients", with its name and date. */
export interface CoefficientSet extends Omit<StudyResult, "runs" | "lines" | "oblique"> {
  name: string;
  savedAt: string;
  material: string;
  /** Of millforce, when the set was computed. */
  version: string;
  /** Names the document that keeps its runs' averaged revolutions. */
  measurements: string;
}

export interface SetDifference {
  coefficient: CoefficientName;
  set: string;
  value: number | null;
  interval: Interval | null;
  /** From the first set, in percent. */
  difference: number | null;
  /** Whether its 95 % interval overlaps the first set's. That is no test: sets may overlap and still differ. */
  overlaps: boolean | null;
  /** To the first set. */
  ratio: number | null;
  ratioInterval: Interval | null;
}

/** What a study is called among the saved sets. */
export const FIT_ON_VIEW = "The fit on view";

export interface SetComparison {
  differences: SetDifference[];
  /** For each set after the first: whether it differs from that, as a campaign's factor is tested. */
  tests: (Pick<Difference, "p" | "summary"> & { set: string })[];
  warnings: Warning[];
}

/** The dynamometer's own channels. */
export type Responses = ResponseTable;

const name = z.string().trim().min(1).max(200);
const study = projectStudySchema;
const comparedStudy = z.strictObject({ study, oblique: name.optional().describe("A material with cutting data") });
export type ComparedStudy = z.infer<typeof comparedStudy>;
const namedSet = z.strictObject({ name });
const newSet = z.strictObject({ name, material: name, replace: z.boolean().optional() });
export type NewSet = z.infer<typeof newSet>;

export const studyCalls = {
  /** `{ study: { runs: [{ id }, …] } }` is enough for stored runs that know their conditions. */
  "study.calibrate": call<StudyResult>()(
    comparedStudy.extend({
      unchecked: z.boolean().optional().describe("The plain fit at once, with a pending verdict"),
    }),
  ),
  "study.report": call<Download>()(comparedStudy),
  /** The study that Calibrate is working on, kept in the project. */
  "study.working": call<ProjectStudy | null>()(z.undefined()),
  "study.keep": call()(z.strictObject({ study })),
  /** Opens the study file among these uploads, and imports its recordings from among the others. */
  "study.open": call<ProjectStudy>()(z.strictObject({ paths: z.array(z.string().min(1)).min(1) })),
  "study.openExample": call<ProjectStudy>()(z.undefined()),
  /** A study file that names the stored runs, or a zip that holds them as CSV too. */
  "study.save": call<Download>()(z.strictObject({ study, withData: z.boolean() })),
  "study.readResponse": call<Responses>()(
    z.strictObject({ path: z.string().min(1), channel: z.enum(["x", "y", "z"]).optional() }),
  ),
  "sets.list": call<CoefficientSet[]>()(z.undefined()),
  "sets.save": call<CoefficientSet>()(newSet.extend({ study })),
  /** Fits a set's runs again. The saved set stays as it is. */
  "sets.recompute": call<StudyResult>()(namedSet),
  /** Each against the first. A `study` is fitted, and comes last. */
  "sets.compare": call<SetComparison>()(z.strictObject({ names: z.array(name).min(1), study: study.optional() })),
  /** A set's study, to work on. */
  "sets.open": call<ProjectStudy>()(namedSet),
  "sets.delete": call()(namedSet),
};
