import type { studyCalls } from "../contract/studies.js";
import type { EngineContext, Feature } from "../engine/feature.js";

export function studyFeature(_context: EngineContext): Feature<typeof studyCalls> {
  return { handlers: {} };
}
