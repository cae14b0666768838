import type { reviewCalls } from "../contract/review.js";
import type { EngineContext, Feature } from "../engine/feature.js";

export function reviewFeature(_context: EngineContext): Feature<typeof reviewCalls> {
  return { handlers: {} };
}
