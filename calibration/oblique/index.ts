export { suggestAmplifierRange, type AmplifierRange } from "./amplifier-range.js";
export { obliqueCoefficients, type ObliqueElement, type ObliqueElementInput } from "./coefficients.js";
export { coefficientsAlongEdge, obliqueLaw, obliqueWarnings, type EdgePoint } from "./edge.js";
export { toothFriction, type ToothFriction, type ToothFrictionInput } from "./friction.js";
export { builtInMaterial, type CuttingMaterial } from "./material.js";
export { reduceOrthogonalTests } from "./orthogonal-tests.js";
export type { OrthogonalData, OrthogonalTest, ReducedTest, Reduction } from "./orthogonal-tests.js";
