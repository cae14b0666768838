import type { Conditions } from "../../calibration/model/conditions.js";
import type { Warning } from "../../calibration/warnings.js";

export type ChannelRole = "x" | "y" | "z" | "tach";

/** A channel as the user sees it, after scaling. One with the role x, y or z is a force in N. */
export interface Channel {
  name: string;
  unit: string;
  role?: ChannelRole;
}

/** Turns raw readings into channels: channel[i] = Σ matrix[i][j] · (raw[j] − zero[j]). */
export interface Scaling {
  matrix: number[][];
  zero: number[];
}

/** Raw readings, one array of equal length per input. NaN holds the place of a lost or damaged sample. */
export type RawBlock = Float64Array[];

/** Something that happened to the samples `from` up to but not including `to`. */
export interface Mark {
  kind: "gap" | "overload";
  from: number;
  to: number;
  message?: string;
  /** Of a gap whose samples nothing counted: what follows it may be out of place in time. */
  unknownLength?: true;
}

/** What the user may change at any time. */
export interface RunLabels {
  name: string;
  conditions: Conditions;
  notes: string;
  tags: string[];
  /** The channels that give the model's x, y and z, such as `y,x,-z`. A study's own `axes` wins over this. */
  axes?: string;
}

/** What the link or the reader found while the samples came in. */
export interface RunHealth {
  lost: number;
  rejected: number;
  marks: Mark[];
  warnings: Warning[];
}

/** An input whose scale was entered as `was` and is in truth `is`, both in one unit such as N/V. */
export interface CorrectedScale {
  input: number;
  was: number;
  is: number;
}

/** What was wrong with the scales that a run was recorded with. */
export interface Rescaling {
  scales: CorrectedScale[];
  /** Row i, column j: what axis i reads for 1 N along axis j. */
  crosstalk?: { was: number[][]; is: number[][] };
}

/** Why a run's scaling is no longer the one that it began with. */
export interface ScaleCorrection extends Rescaling {
  /** The scaling's matrix before any correction. */
  original: number[][];
}

/** How forces came about before they were exported to the file that a run was imported from. */
export interface Provenance {
  origin: string;
  createdAt: string;
  rig?: { name: string };
  /** In words: how their scales had been corrected. */
  correction?: string;
  /** Of the rig's force inputs, after that correction. */
  scales?: number[];
}

/** What is fixed when a run begins. Only a correction changes the scaling afterwards. */
export interface RunSetup {
  source: "recorded" | "imported" | "split";
  /** The port, file name or parent run that the samples came from. */
  origin: string;
  simulated: boolean;
  /** Samples per second. */
  rate: number;
  channels: Channel[];
  scaling: Scaling;
  correction?: ScaleCorrection;
  /** A copy of the rig that recorded it. */
  rig?: { name: string };
  /** The id of the run that it was split from, whose scale corrections it follows. */
  parent?: number;
  /** Its zero was taken on air that it does not hold itself. */
  zeroed?: boolean;
  provenance?: Provenance;
}

/** What `relabelRuns` takes. Axes of null return a run to having none. */
export type RunChange = { id: number; axes?: string | null } & Partial<Omit<RunLabels, "axes">>;

export type NewRun = RunSetup & Pick<RunLabels, "name"> & Partial<RunLabels>;

export interface Run extends RunSetup, RunLabels, RunHealth {
  id: number;
  /** ISO 8601. */
  createdAt: string;
  status: "complete" | "interrupted" | "recording";
  /** The length in time, counting lost and damaged samples. */
  samples: number;
}
