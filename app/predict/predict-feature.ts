import type { predictCalls } from "../contract/predict.js";
import type { EngineContext, Feature } from "../engine/feature.js";

export function predictFeature(_context: EngineContext): Feature<typeof predictCalls> {
  return { handlers: {} };
}
