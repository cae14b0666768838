// A calibration's verdict and warnings in words, the same on the screens, in reports and on the command line.
import type { Verdict } from "../../calibration/verdict.js";
import type { Proposal, Warning } from "../../calibration/warnings.js";
import { inMillimetres } from "./conditions-text.js";

export const VERDICT_NAMES: Record<Verdict["level"], string> = {
  good: "Good",
  caution: "Caution",
  unusable: "Unusable",
};

/** Each cause with the warnings that follow from it. */
export function byCause(warnings: readonly Warning[]): [cause: Warning, ...consequences: Warning[]][] {
  const groups: [Warning, ...Warning[]][] = [];
  for (const warning of warnings) {
    if (warning.causedBy && groups.length > 0) groups[groups.length - 1].push(warning);
    else groups.push([warning]);
  }
  return groups;
}

/** What a proposal does, as a button's label. */
export function describeProposal({ axes, tool, cuts = [] }: Proposal, length = inMillimetres): string {
  const { feed, width, direction } = cuts.at(0) ?? {};
  if (axes) return `Use ${axes}`;
  if (tool?.flutes) return `Use ${tool.flutes} flutes`;
  if (tool) return `Use a ${tool.helix}° helix`;
  if (width) return `Use a width of ${length(width, "mm")}`;
  if (direction) return `Use ${direction} milling`;
  return feed && cuts.length === 1 ? `Use ${length(feed, "mm/tooth")}` : "Correct the feeds";
}
