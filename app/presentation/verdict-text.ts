// A calibration's verdict and warnings in words, the same on the screens, in reports and on the command line.
import type { VerdictLevel } from "../../calibration/verdict.js";
import type { Proposal, Warning } from "../../calibration/warnings.js";
import { describeImmersion, describeLean, describeOffset, type LengthText } from "./conditions-text.js";
import { counted } from "./numbers.js";

export const VERDICT_NAMES: Record<VerdictLevel, string> = {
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

type Wording = [label: string, outcome: string];

function wordingOf({ axes, frame, fit, tool, cuts = [] }: Proposal, length: LengthText): Wording {
  const { feed, width, direction, offset, lead } = cuts.at(0) ?? {};
  if (fit) return ["Allow for the bending", "The fit now allows for the tool's bending."];
  if (lead !== undefined) {
    const lean = (describeLean(cuts[0]) || "an upright cutter") + (frame ? `, in the ${frame}'s frame` : "");
    return [`Use ${lean}`, `The cut now has ${lean}.`];
  }
  if (frame) {
    const stated = `the ${frame} frame${axes ? ` with ${axes}` : ""}`;
    return [`Use ${stated}`, `The dynamometer now has ${stated}.`];
  }
  if (axes) return [`Use ${axes}`, `The axes are now ${axes}.`];
  if (tool?.flutes) {
    const flutes = counted(tool.flutes, "flute");
    return feed
      ? [`Use ${flutes} and keep the table feed`, `The cutter now has ${flutes}, at the same table feed.`]
      : [`Use ${flutes}`, `The cutter now has ${flutes}.`];
  }
  if (tool) return [`Use a ${tool.helix}° helix`, `The helix is now ${tool.helix}°.`];
  if (offset !== undefined) {
    const [cut, side] = [describeImmersion(cuts[0], length), describeOffset(offset, length)];
    if (width) return [`Use a cut that is ${cut}`, `The cut is now ${cut}.`];
    if (offset === 0) return ["Use a centred cutter", "The cutter is now centred on the material."];
    return [`Use an offset of ${side}`, `The offset is now ${side}.`];
  }
  if (width && direction) {
    const cut = `${direction} milling, ${length(width, "mm")} wide`;
    return [`Use ${cut}`, `The cut is now ${cut}.`];
  }
  if (width) return [`Use a width of ${length(width, "mm")}`, `The width of cut is now ${length(width, "mm")}.`];
  if (direction) return [`Use ${direction} milling`, `The direction is now ${direction} milling.`];
  if (!feed || cuts.length > 1) return ["Correct the feeds", `Corrected the feeds of ${cuts.length} runs.`];
  return [`Use ${length(feed, "mm/tooth")}`, `The run's feed is now ${length(feed, "mm/tooth")}.`];
}

/** What a proposal does, as a button's label. */
export const describeProposal = (proposal: Proposal, length: LengthText): string => wordingOf(proposal, length)[0];

/** What it did, as a sentence. */
export const describeApplied = (proposal: Proposal, length: LengthText): string => wordingOf(proposal, length)[1];
