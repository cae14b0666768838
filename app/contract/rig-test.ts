import type { Verdict, VerdictLevel } from "../../calibration/verdict.js";
import type { Warning } from "../../calibration/warnings.js";
import type { Phrase } from "../../calibration/phrase.js";

/** Seconds of listening. */
export const RIG_TEST_TIME = { least: 2, usual: 10, most: 120 };

export interface Finding {
  topic: "Connection" | "Rate" | "Loss" | "Overload" | "Noise" | "Drift" | "Mains hum";
  level: VerdictLevel;
  /** In plain words, with the cure. */
  text: string;
  /** The text with its quantities as values, where it has any. */
  wording?: Phrase;
}

/** One force with the tool in air. */
export interface AirFigures {
  name: string;
  /** N, before any zero. */
  mean: number;
  /** N RMS about the line of the drift, with the hum in it. */
  noise: number;
  /** N per minute, and its standard error. */
  drift: number;
  driftError: number;
  /** N RMS of the mains and its next two harmonics; 0 where none stands out, and null where the rate is too low. */
  hum: number | null;
}

export interface RigTestReport {
  rig: string;
  simulated: boolean;
  verdict: Verdict;
  findings: Finding[];
  /** Hz: as stated, and by the computer's clock. */
  rate: number;
  measuredRate?: number;
  samples: number;
  lost: number;
  rejected: number;
  axes: AirFigures[];
  /** Hz, where hum was found. */
  mains?: number;
  warnings: Warning[];
}
