import { applyAxes, type AxesMapping, type PerAxis } from "../model/axes.js";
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
  /** In the dynamometer's own axes, up to the highest harmonic that the sampling carries. Zero where not measured. */
  channels: Harmonics;
}

export function measurementOf(data: RunData, mapping: AxesMapping, nominalRpm: number): Measurement {
  const analysis = Array.isArray(data) ? null : data;
  const means = Array.isArray(data) ? data : data.mean;
  const turning = analysis?.speedSource === "nominal" ? null : analysis;
  // Close to half the sampling rate, a harmonic cannot be told from its alias.
  const highest = turning ? Math.min(HIGHEST_HARMONIC, Math.floor((0.4 * turning.rate * 60) / turning.rpm)) : 0;
  const channels = turning ? toHarmonics(turning.cycle, highest) : noHarmonics(0);
  means.forEach((mean, channel) => (channels[placeOf(channels, channel)] = mean ?? 0));
  const [mean, cycle] = [applyAxes(mapping, means), turning && applyAxes(mapping, turning.cycle)];
  return { data, mapping, analysis, rpm: analysis?.rpm ?? nominalRpm, mean, cycle, channels };
}

export function isMeasured({ data }: Measurement, channel: number): boolean {
  return (Array.isArray(data) ? data : data.mean)[channel] !== null;
}
