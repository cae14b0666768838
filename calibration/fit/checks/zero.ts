import { listed } from "../../verdict.js";
import { type Warning, warning } from "../../warnings.js";
import { lacksAir, type Observation } from "../observation.js";

export function checkZero(runs: Observation[]): Warning[] {
  const bare = runs.filter(lacksAir);
  if (bare.length === 0) return [];
  const which = bare.length === runs.length && runs.length > 1 ? "any recording" : listed(bare.map(({ name }) => name));
  const message = `There is no air in ${which} to confirm the zero, so the forces were taken as recorded.`;
  const indices = bare.map(({ index }) => index);
  return [warning("no-air", message, bare.length > 1 ? { runs: indices } : { run: indices[0] })];
}
