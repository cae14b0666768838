export { checkCut, type Cut, type Tool } from "./conditions.js";
export * from "./fit/index.js";
export { InputError } from "./input-error.js";
export * from "./model/index.js";
export * from "./oblique/index.js";
export * from "./surface/index.js";
export { cutOfRun, parseStudy, type FitSettings, type Ringing, type Study, type StudyRun } from "./study.js";
export type { Warning } from "./warning.js";
export * from "./signal/index.js";
