export { analyseRun } from "./analyse-run.js";
export type { ForceSignal, TimeWindow } from "./force-signal.js";
export type { PerAxis } from "../model/axes.js";
export type { RevolutionAverage, RunAnalysis, RunAnalysisOptions, ZeroPoint } from "./run-analysis.js";
export { amplitudeSpectrum, type Spectrum } from "./spectrum.js";
export { applyFilter, type Filter } from "./filters.js";
export { findCuts, type FoundCut } from "./find-cuts.js";
