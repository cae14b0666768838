import type { Cut, ModelledCut, Tool } from "../model/tool-and-cut.js";
import type { Factors, Level } from "../model/factors.js";
import type { Term } from "../model/law-terms.js";
import type { CoefficientName, Conventions } from "../model/force-law.js";
import type { LawCoefficients, LawKey } from "../model/laws/index.js";
import type { TimeWindow } from "../signal/force-signal.js";
import type { Frame, PerAxis } from "../model/axes.js";
import type { Ringing } from "../study.js";
import type { Verdict } from "../verdict.js";
import type { Warning } from "../warnings.js";
import type { ComparedStretch, PartAnalysis } from "./stretches.js";

// Everything here survives JSON. Forces are N in the model's frame; null is an axis not measured or a value not known.

/** 95 %. */
export type Interval = [low: number, high: number];

/** Model over measurement on one axis, one value for each of the revolution's angles. */
export interface AxisRevolution {
  /** The unfiltered averaged revolution. */
  measured: number[];
  /** Phase aligned, and as the dynamometer would show it where ringing is modelled. */
  predicted: number[];
  /** The 95 % prediction band. Absent for a law that was not fitted here. */
  low?: number[];
  high?: number[];
  /** The measurement with the modelled ringing taken out; its mean is unchanged. */
  compensated?: number[];
}

/** N·m, with the errors of an axis. The curves are at the revolution's angles, where it has any. */
export interface TorqueComparison {
  mean: number;
  predictedMean: number;
  meanError: number | null;
  peak?: number;
  predictedPeak?: number;
  peakError?: number | null;
  nrmse?: number | null;
  revolution?: Pick<AxisRevolution, "measured" | "predicted">;
}

/** How well a force law meets one run. */
export interface RunComparison {
  mean: PerAxis<number | null>;
  predictedMean: PerAxis<number | null>;
  /** (predicted − measured) / |measured|, in percent. */
  meanError: PerAxis<number | null>;
  /** The length of the mean force's error over the length of the measured mean force, in percent. */
  meanVectorError: number | null;
  /** The largest magnitude in the averaged revolution. This and all below are null for typed means. */
  peak: PerAxis<number | null>;
  predictedPeak: PerAxis<number | null>;
  /** Percent. */
  peakError: PerAxis<number | null>;
  /** RMS of predicted − measured over the measured peak-to-peak, as a fraction. */
  nrmse: PerAxis<number | null>;
  /** `angles` are θ in degrees, rising within 0 to 360. `phase` is θ where the analysis's own cycle starts. */
  revolution: { angles: number[]; axes: PerAxis<AxisRevolution | null>; phase?: number } | null;
  /** Where it was measured. */
  torque?: TorqueComparison;
}

export interface Work {
  /** At the largest engaged radius, m/min. */
  cuttingSpeed: number;
  /** mm³/s. */
  removalRate: number;
  /** W: from the measured torque, or else the model's, scaled to the run's measured mean force. Over the removal rate, it is the specific energy. */
  power: number | null;
  predictedPower: number | null;
}

export interface CalibratedRun extends RunComparison, Work {
  name: string;
  role: "fit" | "check" | "excluded";
  cut: ModelledCut;
  factors?: Factors;
  /** Those of its factors that were not measured, but taken from the runs before and after it. */
  interpolated?: string[];
  /** Measured from the signal; the nominal speed for typed means. */
  rpm: number;
  /** The steady cut that was averaged, and its whole revolutions. Null for typed means. */
  window: TimeWindow | null;
  revolutions: number | null;
  /** The air that gave the zero. Null for typed means. */
  air: TimeWindow[] | null;
  /** Where the mean force of a new run like this one should fall. */
  predictedMeanIntervals: PerAxis<Interval | null>;
  /** Why this prediction lies outside the calibrated range; empty inside it. */
  outOfRange: string[];
  /** For a run with a program. Its `cut` and `mean` are then its heaviest stretch's, and `meanVectorError` is of them all. */
  part?: Omit<PartAnalysis, "stretches" | "warnings" | "air"> & { stretches: ComparedStretch[] };
}

/** Mean force against feed, for the runs that share all else. */
export interface FeedLines {
  /** Their depth, width, direction and overhang. */
  cut: Omit<Cut, "feed" | "rpm">;
  /** Their group, and what the coefficients vary with. */
  factors?: Factors;
  /** Indices of these runs, whatever their role. */
  runs: number[];
  /** mm per tooth, from zero to a little past the largest. */
  feeds: number[];
  /** One value for each feed. `low` and `high` bound the line itself, at 95 %; they are absent with no run to spare. */
  axes: PerAxis<({ force: number[]; low?: number[]; high?: number[] } & { [Key in LawKey]?: number[] }) | null>;
}

/** The least and the most of each condition among the fitted runs. */
export interface CalibratedRange {
  /** mm per tooth. */
  feed: [number, number];
  /** The thickest chip of each run, mm. */
  chipThickness: [number, number];
  /** mm. */
  depth: [number, number];
  /** Width of cut over the cutter's diameter; 1 is a slot. */
  immersion: [number, number];
  /** At the largest engaged radius, m/min. */
  cuttingSpeed: [number, number];
}

/** A law fitted to the mean forces, beside the linear one. */
export interface LawFit<Name extends PropertyKey = string, Key extends string = string> {
  coefficients: Record<Name, number | null>;
  intervals: Record<Name, Interval | null>;
  /** RMS error in N of each run's mean force when predicted from the other runs. Null with fewer than three feeds. */
  leaveOneOut:
    ({ linear: number; better: "linear" | Key } & (string extends Key ? unknown : Record<Key, number>)) | null;
}

/** Each law's fit under its key. Null where the runs have one feed only, fall into groups, or vary with something. */
export type LawFits = { [Key in LawKey]: LawFit<keyof LawCoefficients<Key>, Key> | null };
export type SizeEffect = NonNullable<LawFits["kienzle"]>;

/** A variance and the degrees of freedom it was found with. */
export interface Spread {
  variance: number;
  freedom: number;
}

/** The changes of the parameters that the data cannot feel: unit vectors, after dividing each parameter by its scale. */
export interface BlindSpots {
  scales: number[];
  directions: number[][];
}

/** What `calibratedLaw` and `predictWithBands` need. Vectors start with Ktc, Krc, Kac, Kte, Kre, Kae. */
export interface FittedModel {
  /** The coefficients. In place of null ones stand values that give the measured forces, but mean nothing alone. */
  solution: number[];
  /** Where the coefficients vary with something: what each number of a vector after its sixth stands for. */
  terms?: Term[];
  blindSpots: BlindSpots;
  /** Null where the runs are only just enough. */
  covariance: { matrix: number[][]; freedom: number } | null;
  /** How a run's mean force scatters about the fit, N². */
  scatter: PerAxis<Spread | null>;
  /** The mean square by which the fitted revolutions miss, over the mean square of their resultant force. */
  misfit: PerAxis<number | null>;
}

/** The fit of means and revolutions together, with every effect that the data support. */
export interface Refined extends Pick<Calibration, "coefficients" | "intervals"> {
  /** Those effects by name, such as `runout`. A mistake that is proven is corrected here, and is named too. */
  allowsFor: string[];
}

/** Some of a study's runs, fitted by themselves. */
export interface Cell extends Pick<Calibration, "coefficients" | "intervals"> {
  /** What they share. `speed` is in rpm. */
  factors: Factors;
  /** Indices in the study's order. */
  runs: number[];
}

/** A group that could not be fitted has only the keys that are not optional, and its coefficients are null. */
export type Group = Cell &
  Pick<Calibration, "verdict" | "warnings"> &
  Partial<Omit<Calibration, "runs" | "lines" | "groups" | "differences" | "levels">>;

/** One level's coefficient over the first level's. */
export interface Ratio {
  level: Level;
  coefficient: CoefficientName;
  ratio: number | null;
  interval: Interval | null;
}

/** Whether a factor matters. */
export interface Difference {
  factor: string;
  /** The chance of so large a difference in the mean forces, if the factor did nothing. Null where that cannot be tested. */
  p: number | null;
  /** The level that the others are set against. */
  first: Level;
  ratios: Ratio[];
  /** What changed along with it, and may be the true cause: other factors, conditions, or `order`. */
  confoundedWith: string[];
  /** The answer in plain sentences. */
  summary: string;
}

export interface Calibration extends LawFits {
  method: "mean" | "waveform";
  /** The study's tool, with the flute radii that were found, if they were sought. */
  tool: Tool;
  axes: string;
  /** As the study states it. A rotating dynamometer's forces are given in the spindle's axes. */
  frame?: Frame;
  /** Degrees by which a rotating dynamometer's y leads the tip of flute 0. Like flutes repeat it with each pitch. */
  mounting?: number;
  /** Whether the fit allows for the tool's bending. */
  bending?: true;
  conventions: Required<Conventions>;
  /** Ktc, Krc, Kac in N/mm²; Kte, Kre, Kae in N/mm. */
  coefficients: Record<CoefficientName, number | null>;
  intervals: Record<CoefficientName, Interval | null>;
  /** Per axis: of the fitted runs' mean forces for the mean method, of their revolutions for the waveform method. */
  rSquared: PerAxis<number | null>;
  /** Largest minus smallest flute radius, mm. Null unless it was sought. */
  runout: number | null;
  runoutInterval: Interval | null;
  /** Each flute's radius less the mean radius, mm, in cutting order from the largest. */
  fluteRadii: number[] | null;
  /** The compensation in effect, fit to be put in another study. Fitted modes appear as `modes`. */
  ringing: Exclude<Ringing, { source: "fitted" }> | null;
  range: CalibratedRange;
  model: FittedModel;
  lines: FeedLines[];
  /** In the study's order. */
  runs: CalibratedRun[];
  /** Null where a recording is spoilt, or the study is wrong and the forces do not tell how. An old set has none. */
  refined?: Refined | null;
  /** With `fit.groupBy`. Each run is then predicted by its own group, and the keys above are of all runs together. */
  groups?: Group[];
  /** For each name in `fit.groupBy`. */
  differences?: Difference[];
  /** With `fit.varyWith`: the runs of one group and one value, fitted with no function, to set the function against. */
  levels?: Cell[];
  verdict: Verdict;
  /** The likeliest cause first, each followed by its consequences. */
  warnings: Warning[];
}
