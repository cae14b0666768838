import { applyAxes, perAxis, type AxesMapping, type PerAxis } from "../model/axes.js";
import type { RunAnalysis } from "../signal/run-analysis.js";
import { HIGHEST_HARMONIC, noHarmonics, placeOf, toHarmonics, type Harmonics } from "./harmonics.js";

/** An analysed recording, or typed mean forces. Both are in N and in the dynamometer's axes. */
export type RunData = RunAnalysis | PerAxis<number | null>;

/** One run's forces in the model's frame. */
export interface Measurement {
  data: RunData;
  mapping: AxesMapping;
  analysis: RunAnalysis | null;
  rpm: number;
  mean: PerAxis<number | null>;
  /** Null for typed means, and where the forces hold no ripple to find the angle by. */
  cycle: PerAxis<Float64Array | null> | null;
  /** The highest harmonic that the sampling rate carries; 0 with no cycle. */
  highestHarmonic: number;
  /** Zero for an axis not measured and above the highest harmonic. */
  harmonics: Harmonics;
}

export function measurementOf(data: RunData, mapping: AxesMapping, nominalRpm: number): Measurement {
  const analysis = Array.isArray(data) ? null : data;
  const mean = applyAxes(mapping, Array.isArray(data) ? data : data.mean);
  const cycle = analysis && analysis.speedSource !== "nominal" ? applyAxes(mapping, analysis.cycle) : null;
  // Close to half the sampling rate, a harmonic cannot be told from its alias.
  const carried = analysis && cycle ? Math.floor((0.4 * analysis.rate * 60) / analysis.rpm) : 0;
  const highestHarmonic = Math.min(HIGHEST_HARMONIC, carried);
  const harmonics = cycle ? toHarmonics(cycle) : noHarmonics();
  perAxis((axis) => {
    harmonics[placeOf(axis, 0)] = mean[axis] ?? 0;
    harmonics.fill(0, placeOf(axis, highestHarmonic + 1), placeOf(axis + 1, 0));
  });
  return { data, mapping, analysis, rpm: analysis?.rpm ?? nominalRpm, mean, cycle, highestHarmonic, harmonics };
}
