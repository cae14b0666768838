import type { exportCalls } from "../contract/export.js";
import type { EngineContext, Feature } from "../engine/feature.js";

export function exportFeature(_context: EngineContext): Feature<typeof exportCalls> {
  return { handlers: {} };
}
