import type { Warning as ListedWarning } from "./warnings.js";

export { checkCut } from "./model/conditions.js";
export type { Cut, Tool } from "./model/tool-and-cut.js";
export * from "./fit/index.js";
export { InputError } from "./input-error.js";
export * from "./model/index.js";
export * from "./oblique/index.js";
export * from "./surface/index.js";
export { cutOfRun, parseStudy, type FitSettings, type Ringing, type Study, type StudyRun } from "./study.js";
export * from "./signal/index.js";
export type { WarningCode } from "./warnings.js";
/** A script may make warnings of its own, with any code. */
export type Warning = ListedWarning<string>;
