export { analyseStudyRun } from "./analyse-study-run.js";
export { calibratedLaw, predictWithBands, type Band, type PredictionBands } from "./bands.js";
export { calibrate } from "./calibrate.js";
export { compareRun } from "./comparison.js";
export { outOfRange } from "./range.js";
export type * from "./result.js";
