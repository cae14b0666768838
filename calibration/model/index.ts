export { applyAxes, formatAxes, parseAxes, type AxesMapping } from "./axes.js";
export { engagementAngles, type EdgeElement } from "./engagement.js";
export {
  COEFFICIENT_NAMES,
  linearLaw,
  type CoefficientName,
  type Coefficients,
  type Conventions,
  type ForceLaw,
  type PerDirection,
} from "./force-law.js";
export {
  predictCut,
  predictMean,
  predictRevolution,
  type PredictedCut,
  type PredictedRevolution,
  type RevolutionOptions,
} from "./forces.js";
export { kienzleLaw, type KienzleCoefficients } from "./laws/kienzle.js";
export { cutterOutline, engagedRadius } from "./profile.js";
