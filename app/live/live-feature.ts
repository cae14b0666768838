import type { liveCalls } from "../contract/live.js";
import type { EngineContext, Feature } from "../engine/feature.js";

export function liveFeature(_context: EngineContext): Feature<typeof liveCalls> {
  return { handlers: {} };
}
