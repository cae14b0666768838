import type { importCalls } from "../contract/import.js";
import type { EngineContext, Feature } from "../engine/feature.js";

export function importFeature(_context: EngineContext): Feature<typeof importCalls> {
  return { handlers: {} };
}
