import { LeaningCutter, leans } from "../../model/lean.js";
import type { Tool } from "../../model/tool-and-cut.js";
import type { Milling } from "./regeneration.js";

/** Where chatter sets in at one speed. */
export interface Limit {
  rpm: number;
  /** The least axial depth that chatters, mm. With no `kind`, the deepest that was tried. */
  depth: number;
  /** Hopf chatter has a frequency of its own, and flip chatter repeats with every second tooth. Null if none was found. */
  kind: "hopf" | "flip" | null;
}

/** With no flute length, the search ends at so many diameters. */
const DIAMETERS = 10;

export function deepestCut({ tool, cut }: Pick<Milling, "tool" | "cut">): number {
  const length = tool.fluteLength ?? unlimited(tool);
  const clear = leans(cut) ? new LeaningCutter(tool, { ...cut, depth: length }).clearance(length) : length;
  return clear - (cut.tipOverhang ?? 0);
}

const unlimited = (tool: Tool): number => Math.max(100, DIAMETERS * tool.diameter);
