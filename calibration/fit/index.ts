export { analyseStudyRun } from "./analyse-study-run.js";
export type { Band } from "./bands.js";
export type { CalibrationOptions } from "./calibrate.js";
export { calibrate } from "./campaign/calibrate-study.js";
export { compareRun } from "./comparison.js";
export { outOfRange } from "./range.js";
export { analyseRun, findCuts, type ForceRecording } from "./recording.js";
export type * from "./result.js";
