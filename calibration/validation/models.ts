// What can be laid over a study's runs.
import type { Calibration } from "../fit/result.js";
import type { Factors } from "../model/factors.js";
import type { ForceLaw } from "../model/force-law.js";
import type { LawKey } from "../model/laws/index.js";
import type { Cut } from "../model/tool-and-cut.js";
import type { CuttingMaterial } from "../oblique/material.js";
import type { Curve } from "./curve.js";

/** What a law may depend on, besides the element of the edge. */
export interface RunFacts {
  cut: Cut;
  factors: Factors;
}

/** A curve, and how it is to meet the runs. */
export interface PlacedCurve extends Curve {
  /** For messages, where a model has several. */
  name?: string;
  /** Indices of the runs that it was made for. Default: all. */
  runs?: number[];
  /** Its columns that give the model's x, y and z, such as "y,x,-z". */
  axes?: string;
  /** Whether it passes through the dynamometer's response, where that is known. Default: it does. */
  response?: boolean;
}

export type Model = {
  name: string;
  /** Indices of the runs that it was fitted on. */
  fittedOn?: number[];
} & (
  | { law: ForceLaw | ((run: RunFacts) => ForceLaw) }
  | { material: CuttingMaterial }
  | { curves: PlacedCurve[] }
  /** What `calibrate` gave for this very study. Its runout and its ringing then serve the other models too. */
  | { fit: Calibration }
  /** A calibration of any study. `sameSetUp` are the runs that have its runout and its ringing. */
  | { set: Omit<Calibration, "runs" | "lines"> & { simulated?: boolean }; lawKey?: LawKey; sameSetUp?: number[] }
);
