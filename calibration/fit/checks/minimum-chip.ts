import { minimumChipRatio } from "../../surface/minimum-chip.js";
import { type Warning, warning } from "../../warnings.js";
import type { Observation, Setup } from "../observation.js";
import { quantity, say } from "../../phrase.js";
import { conditionsOf } from "../range.js";

export function checkMinimumChip(runs: Observation[], { tool }: Setup, material?: string): Warning[] {
  const least = minimumChipRatio(material) * (tool.edgeRadius ?? 0);
  return runs.flatMap(({ name, cut, index }) => {
    const { chipThickness } = conditionsOf(tool, cut);
    if (chipThickness >= least) return [];
    const [thickest, minimum] = [chipThickness, least].map((mm) => quantity(1000 * mm, "µm"));
    const message = say`The thickest chip of ${name}, ${thickest}, is below the ${minimum} that this edge can cut, so it ploughs.`;
    return [warning("minimum-chip", message, { run: index })];
  });
}
