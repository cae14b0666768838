export type { Curve } from "./curve.js";
export type { Model, PlacedCurve, RunFacts } from "./models.js";
export { type FittedLaw, fitOwnLaw, type OwnLaw } from "./own-law.js";
export type * from "./result.js";
export { validate, type ValidationOptions } from "./validate.js";
